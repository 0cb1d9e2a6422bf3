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
import com.oracle.svm.hosted.analysis.Inflation;
import com.oracle.svm.hosted.classinitialization.SimulateClassInitializerSupport;

import jdk.graal.compiler.nodes.graphbuilderconf.InvocationPlugin;
import jdk.vm.ci.meta.JavaConstant;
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
    /** The static fields of build-time classes that were null when they were read. */
    private final List<AnalysisField> unset = new ArrayList<>();

    Classes(Jdk jdk, Records out, Heap heap, BuilderCode code) {
        this.jdk = jdk;
        this.out = out;
        this.heap = heap;
        this.code = code;
    }

    /** Each class is read as soon as it is initialized, java.base first, so that it shows little of what others add to it. */
    void survey() throws IOException {
        Comparator<String> baseFirst = Comparator.comparing(name -> !jdk.classes.get(name).descriptor().name().equals("java.base"));
        for (String name : jdk.classes.keySet().stream().sorted(baseFirst).toList()) {
            // There is none where the builder has not resolved the module.
            Class<?> type = jdk.access.findClassByName(name);
            if (type != null) {
                out.attempt(name, () -> describe(jdk.access.getMetaAccess().lookupJavaType(type)));
                heap.walk();
            }
        }
        unset.forEach(this::describeLateValue);
        describeSubstitutions();
        describeIntrinsics();
        describeApi();
        UnsafeFields.find(jdk).forEach(field -> out.write("unsafeField", "name", field));
    }

    private void describe(AnalysisType type) {
        boolean early = type.isInitialized();
        boolean simulated = !early && SimulateClassInitializerSupport.singleton().trySimulateClassInitializer(jdk.analysis, type);
        var statics = new LinkedHashMap<String, Object>();
        for (ResolvedJavaField javaField : type.getStaticFields()) {
            var field = (AnalysisField) javaField;
            boolean recomputed = field.isAnnotationPresent(InjectAccessors.class) || Release.isRecomputed(field);
            if (jdk.has(field) && (recomputed || ((early || simulated) && field.getConstantValue() == null))) {
                List<Object> contents = heap.contentsOf(field, null);
                statics.put(field.getName(), contents);
                if (early && !recomputed && contents.contains(null)) {
                    unset.add(field);
                }
            }
        }
        out.write("class", "name", name(type), "time", early ? "build" : simulated ? "simulated" : "run", "statics", statics);
    }

    /** The initializer of another class may have set it since. */
    private void describeLateValue(AnalysisField field) {
        out.attempt(name(field), () -> {
            JavaConstant value = Release.currentValueOf(jdk, field);
            if (value.isNonNull()) {
                out.write("lateStatic", "name", name(field), "value", heap.valueOf(value));
            }
        });
    }

    private void describeSubstitutions() {
        Object processor = ((Inflation) jdk.analysis).getAnnotationSubstitutionProcessor();
        var universe = jdk.analysis.getUniverse();
        for (ResolvedJavaMethod original : List.copyOf(Peek.<Map<ResolvedJavaMethod, ?>> field(processor, "methodSubstitutions").keySet())) {
            if (jdk.has(original.getDeclaringClass())) {
                out.attempt(original, () -> {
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
                out.attempt(original, () -> describeAlias(original, universe.lookup(original)));
            }
        });
    }

    /** The builder can turn the loads and stores of a field into calls. */
    private void describeAlias(ResolvedJavaField original, AnalysisField field) {
        var accessors = field.getAnnotation(InjectAccessors.class);
        for (Method method : accessors == null ? new Method[0] : accessors.value().getDeclaredMethods()) {
            for (String access : List.of("get", "set")) {
                if (method.getName().equals(access) || method.getName().equalsIgnoreCase(access + original.getName())) {
                    AnalysisMethod accessor = jdk.access.getMetaAccess().lookupJavaMethod(method);
                    code.add(accessor);
                    out.write("accessor", "name", name(original), "access", access, "method", name(accessor));
                }
            }
        }
    }

    /** Methods whose calls the compiler may replace as it parses them. */
    private void describeIntrinsics() {
        var plugins = jdk.analysis.getProviders(MultiMethod.ORIGINAL_METHOD).getGraphBuilderPlugins().getInvocationPlugins();
        for (String internalName : plugins.getInvocationPlugins(true).getKeys()) {
            String name = MetaUtil.internalNameToJava(internalName, true, true);
            Class<?> owner = jdk.classes.containsKey(name) ? jdk.access.findClassByName(name) : null;
            for (Executable executable : owner == null ? List.<Executable> of() : executablesOf(owner)) {
                out.attempt(executable, () -> {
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
