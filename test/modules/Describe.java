import java.lang.module.FindException;
import java.lang.module.ModuleFinder;
import java.lang.module.ResolutionException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Resolves every module in each given folder and defines them to one class loader. Prints a line for each folder:
 * "refused", or each module with the modules of the folder that it reads. With no folder, prints the boot layer's loaders.
 */
class Describe {
    public static void main(String[] folders) {
        for (String folder : folders) System.out.println(describe(ModuleFinder.of(Path.of(folder))));
        if (folders.length > 0) return;
        for (Module module : ModuleLayer.boot().modules()) {
            ClassLoader loader = module.getClassLoader();
            String name = loader == null ? "boot" : loader.getName().equals("app") ? "application" : loader.getName();
            System.out.println(module.getName() + " " + name);
        }
    }

    private static String describe(ModuleFinder finder) {
        try {
            List<String> names = finder.findAll().stream().map(found -> found.descriptor().name()).toList();
            var configuration = ModuleLayer.boot().configuration().resolve(finder, ModuleFinder.of(), names);
            ModuleLayer.boot().defineModulesWithOneLoader(configuration, null);
            return configuration.modules().stream().map(module -> {
                var reads = module.reads().stream().map(read -> read.name()).filter(names::contains).sorted();
                return module.reference().descriptor().toNameAndVersion() + reads.toList();
            }).sorted().collect(Collectors.joining(" "));
        } catch (FindException | ResolutionException | LayerInstantiationException refusal) {
            return "refused";
        }
    }
}
