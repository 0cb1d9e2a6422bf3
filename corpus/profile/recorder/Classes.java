package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.util.GraalAccess;
import com.oracle.svm.common.meta.MultiMethod;
import com.oracle.svm.core.annotate.InjectAccessors;
import com.oracle.svm.hosted.ameta.FieldValueInterceptionSupport;
import com.oracle.svm.hosted.analysis.Inflation;
import com.oracle.svm.hosted.classinitialization.SimulateClassInitializerSupport;

import jdk.graal.compiler.nodes.graphbuilderconf.InvocationPlugin;
import jdk.vm.ci.meta.MetaUtil;
import jdk.vm.ci.meta.ResolvedJavaField;
import jdk.vm.ci.meta.ResolvedJavaMethod;

/** Asks the builder about every class of the JDK: when it is initialized, what it then holds, and what is replaced. */
final class Classes {
    /** A program can use these without having them on its path. */
    private static final Set<String> API_MODULES = Set.of("org.graalvm.nativeimage", "org.graalvm.word");

    private final Jdk jdk;
    private final Records out;
    private final Heap heap;
    private final BuilderCode code;

    Classes(Jdk jdk, Records out, Heap heap, BuilderCode code) {
        this.jdk = jdk;
        this.out = out;
        this.heap = heap;
        this.code = code;
    }

    void survey() throws IOException {
        var types = new ArrayList<AnalysisType>();
        for (String name : jdk.classes.keySet()) {
            try {
                types.add(jdk.access.getMetaAccess().lookupJavaType(jdk.access.findClassByName(name)));
            } catch (RuntimeException | Error unusable) {
                // Its module is not resolved, or the builder cannot initialize it. The profile does not know it.
            }
        }
        // An initializer can write to another class, so all have run before any is read.
        for (AnalysisType type : types) {
            attempt(name(type), () -> describe(type));
            heap.walk();
        }
        describeSubstitutions();
        describeIntrinsics();
        describeApi();
        UnsafeFields.find(jdk).forEach(field -> out.write("unsafeField", "name", field));
    }

    private void attempt(Object subject, Runnable question) {
        try {
            question.run();
        } catch (RuntimeException | Error refused) {
            out.refusal(subject, refused);
        }
    }

    private void describe(AnalysisType type) {
        boolean early = type.isInitialized();
        boolean simulated = !early && SimulateClassInitializerSupport.singleton().trySimulateClassInitializer(jdk.analysis, type);
        var statics = new LinkedHashMap<String, Object>();
        for (ResolvedJavaField javaField : type.getStaticFields()) {
            var field = (AnalysisField) javaField;
            boolean recomputed = field.isAnnotationPresent(InjectAccessors.class) || FieldValueInterceptionSupport.singleton().hasFieldValueTransformer(field);
            if (jdk.has(field) && (recomputed || ((early || simulated) && field.getConstantValue() == null))) {
                statics.put(field.getName(), heap.contentsOf(field, null));
            }
        }
        out.write("class", "name", name(type), "time", early ? "build" : simulated ? "simulated" : "run", "statics", statics);
    }

    private void describeSubstitutions() {
        Object processor = ((Inflation) jdk.analysis).getAnnotationSubstitutionProcessor();
        var universe = jdk.analysis.getUniverse();
        for (ResolvedJavaMethod original : List.copyOf(Peek.<Map<ResolvedJavaMethod, ?>> field(processor, "methodSubstitutions").keySet())) {
            if (jdk.has(original.getDeclaringClass())) {
                attempt(original, () -> {
                    AnalysisMethod method = universe.lookup(original);
                    Jdk.Origin origin = jdk.originOf(method);
                    if (origin == Jdk.Origin.substituted || origin == Jdk.Origin.deleted) {
                        out.write("substitution", "name", name(original), "code", origin == Jdk.Origin.deleted ? null : name(method));
                        code.add(origin == Jdk.Origin.deleted ? null : method);
                    }
                });
            }
        }
        Peek.<Map<ResolvedJavaField, ResolvedJavaField>> field(processor, "fieldSubstitutions").forEach((original, alias) -> {
            if (jdk.has(original.getDeclaringClass())) {
                attempt(original, () -> describeAlias(original, universe.lookup(original)));
            }
        });
    }

    /** The builder can turn the loads of a field into calls. */
    private void describeAlias(ResolvedJavaField original, AnalysisField field) {
        var accessors = field.getAnnotation(InjectAccessors.class);
        AnalysisMethod getter = accessors == null ? null : Arrays.stream(accessors.value().getDeclaredMethods())
                .filter(method -> method.getName().startsWith("get") && Modifier.isStatic(method.getModifiers()))
                .min(Comparator.comparing(Method::getName)).map(jdk.access.getMetaAccess()::lookupJavaMethod).orElse(null);
        code.add(getter);
        if (getter != null) {
            out.write("computedField", "name", name(original), "getter", name(getter));
        }
    }

    /** Methods whose calls the compiler may replace as it parses them. */
    private void describeIntrinsics() {
        var plugins = jdk.analysis.getProviders(MultiMethod.ORIGINAL_METHOD).getGraphBuilderPlugins().getInvocationPlugins();
        for (String internalName : plugins.getInvocationPlugins(true).getKeys()) {
            String name = MetaUtil.internalNameToJava(internalName, true, true);
            Class<?> owner = jdk.classes.containsKey(name) ? jdk.access.findClassByName(name) : null;
            for (Executable executable : owner == null ? List.<Executable> of() : executablesOf(owner)) {
                attempt(executable, () -> {
                    AnalysisMethod method = jdk.access.getMetaAccess().lookupJavaMethod(executable);
                    InvocationPlugin plugin = plugins.lookupInvocation(method, jdk.analysis.getOptions());
                    if (plugin != null) {
                        boolean always = !plugin.inlineOnly() && method.ensureGraphParsed(jdk.analysis).isIntrinsic();
                        out.write("intrinsic", "name", name(method), "always", always, "plugin", plugin.getClass().getName());
                        code.add(always ? method : null);
                    }
                });
            }
        }
    }

    private void describeApi() throws IOException {
        for (String module : API_MODULES) {
            try (var reader = ModuleLayer.boot().configuration().findModule(module).orElseThrow().reference().open()) {
                reader.list().filter(entry -> entry.endsWith(".class") && !entry.contains("module-info") && !entry.contains("/impl/"))
                        .map(entry -> jdk.access.findClassByName(entry.substring(0, entry.length() - 6).replace('/', '.')))
                        .filter(type -> type != null && Modifier.isPublic(type.getModifiers())).forEach(this::describeApi);
            }
        }
    }

    private void describeApi(Class<?> type) {
        var original = GraalAccess.getOriginalProviders().getMetaAccess();
        var methods = new ArrayList<>();
        for (Executable executable : executablesOf(type)) {
            if (!Modifier.isPrivate(executable.getModifiers())) {
                ResolvedJavaMethod method = original.lookupJavaMethod(executable);
                methods.add(List.of(method.getName(), method.getSignature().toMethodDescriptor(), executable.getModifiers()));
                try {
                    code.add(jdk.access.getMetaAccess().lookupJavaMethod(executable));
                } catch (RuntimeException | Error onlyForTheBuild) {
                    // It keeps its declaration, so that a `Feature` on the path still links.
                }
            }
        }
        var fields = new ArrayList<>();
        for (Field field : type.getDeclaredFields()) {
            if (Modifier.isPublic(field.getModifiers())) {
                fields.add(List.of(field.getName(), field.getType().descriptorString(), field.getModifiers()));
            }
        }
        out.write("apiClass", "name", type.getName(), "flags", type.getModifiers(),
                "superName", type.getSuperclass() == null ? "java.lang.Object" : type.getSuperclass().getName(),
                "interfaceNames", Arrays.stream(type.getInterfaces()).map(Class::getName).toList(), "fields", fields, "methods", methods);
    }

    private static List<Executable> executablesOf(Class<?> type) {
        return Stream.<Executable> concat(Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getDeclaredConstructors())).toList();
    }
}
