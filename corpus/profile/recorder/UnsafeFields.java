package preimage.recorder;

import java.io.IOException;
import java.lang.constant.ClassDesc;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds the fields that the JDK looks up by name, to access them with no field instruction. */
final class UnsafeFields {
    private static final Set<String> LOOKUPS = Set.of("findVarHandle", "findStaticVarHandle", "objectFieldOffset", "newUpdater", "getDeclaredField");

    record Call(String name) {
    }

    static SortedSet<String> find(Jdk jdk) throws IOException {
        var found = new TreeSet<String>();
        for (var entry : jdk.classes.entrySet()) {
            Path file = Path.of(URI.create("jrt:/" + entry.getValue().descriptor().name())).resolve(entry.getKey().replace('.', '/') + ".class");
            byte[] bytes = Files.readAllBytes(file);
            String text = new String(bytes, StandardCharsets.ISO_8859_1);
            if (LOOKUPS.stream().anyMatch(text::contains)) {
                Bytecode.methodsOf(bytes).forEach(code -> search(jdk, entry.getKey(), code, found));
            }
        }
        return found;
    }

    /** The field is named by the last string before the call. Its class is one of the literals before that, or the caller. */
    private static void search(Jdk jdk, String caller, List<Object> code, Set<String> found) {
        var literals = new ArrayList<>(List.of(caller));
        List<String> owners = List.of();
        String field = null;
        for (Object element : code) {
            if (element instanceof ClassDesc type && type.isClassOrInterface()) {
                literals.add(type.packageName() + "." + type.displayName());
            } else if (element instanceof String name) {
                field = name;
                owners = List.copyOf(literals.reversed());
            } else if (element instanceof Call call && LOOKUPS.contains(call.name()) && field != null) {
                String name = field;
                owners.stream().filter(owner -> declares(jdk, owner, name)).findFirst().ifPresent(owner -> found.add(owner + "#" + name));
            }
        }
    }

    private static boolean declares(Jdk jdk, String owner, String field) {
        try {
            Class<?> type = jdk.access.findClassByName(owner);
            return type != null && type.getDeclaredField(field) != null;
        } catch (NoSuchFieldException | LinkageError absent) {
            return false;
        }
    }
}
