package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

import com.oracle.graal.pointsto.heap.ImageHeapInstance;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;

import jdk.vm.ci.meta.ResolvedJavaField;
import jdk.vm.ci.meta.ResolvedJavaMethod;

/** Finds the code and the classes that the builder can put between one part of the JDK and another. */
final class BuilderCode {
    private final Jdk jdk;
    private final Records out;
    private final Heap heap;
    private final BaseImage baseImage;
    private final Set<AnalysisMethod> known = new HashSet<>();
    private final ArrayDeque<AnalysisMethod> pending = new ArrayDeque<>();
    private final Set<AnalysisType> instantiated = new LinkedHashSet<>();
    private final Set<AnalysisType> declared = new HashSet<>();
    private final Set<AnalysisType> dispatched = new HashSet<>();
    /** For each virtual method of the builder that is called, how many of `instantiated` it has been resolved for. */
    private final Map<AnalysisMethod, Integer> virtualTargets = new HashMap<>();
    /** For each field of the builder that is loaded, how many of the heap's objects it has been read from. */
    private final Map<AnalysisField, Integer> loaded = new HashMap<>();

    BuilderCode(Jdk jdk, Records out, Heap heap, BaseImage baseImage) {
        this.jdk = jdk;
        this.out = out;
        this.heap = heap;
        this.baseImage = baseImage;
        instantiated.addAll(baseImage.instantiated);
        for (AnalysisMethod method : baseImage.compiled) {
            if (jdk.originOf(method) != Jdk.Origin.jdk || method.isIntrinsicMethod()) {
                add(method);
            }
        }
    }

    void add(AnalysisMethod method) {
        if (method != null && !method.isAbstract() && known.add(method)) {
            pending.add(method);
        }
    }

    void explore() {
        int objects;
        do {
            objects = heap.builderObjects.size();
            for (AnalysisMethod method; (method = pending.poll()) != null;) {
                AnalysisMethod next = method;
                // The builder refuses code that needs an option: a default build that reached it would fail.
                out.attempt(name(next), () -> describe(next));
            }
            loaded.replaceAll(this::readField);
            heap.walk();
            instantiated.addAll(heap.types);
            List<AnalysisType> types = List.copyOf(instantiated);
            types.forEach(type -> out.attempt(name(type), () -> describeOverrides(type)));
            virtualTargets.replaceAll((target, done) -> resolve(target, types, done));
        } while (!pending.isEmpty() || objects < heap.builderObjects.size());
    }

    private void describe(AnalysisMethod method) {
        var effects = new Effects(jdk, heap, baseImage, method);
        out.write("code", "name", name(method), "effects", effects.hasCode ? effects.list : null, "constants", effects.constants);
        instantiated.addAll(effects.allocated);
        effects.loaded.stream().filter(field -> !jdk.has(field) && !jdk.generates(field.getDeclaringClass()))
                .forEach(field -> loaded.putIfAbsent(field, 0));
        Stream.concat(effects.loaded.stream().map(AnalysisField::getDeclaringClass), effects.targets.keySet().stream().map(AnalysisMethod::getDeclaringClass))
                .filter(type -> !jdk.has(type) && !type.isInitialized()).forEach(type -> add(type.getClassInitializer()));
        effects.targets.forEach((target, virtual) -> {
            if (jdk.originOf(target) == Jdk.Origin.builder) {
                add(target);
                if (virtual) {
                    virtualTargets.putIfAbsent(target, 0);
                }
            }
        });
    }

    private int readField(AnalysisField field, int done) {
        var contents = new LinkedHashSet<>();
        if (field.isStatic() && done == 0) {
            contents.addAll(heap.contentsOf(field, null));
        }
        int count = heap.builderObjects.size();
        for (ImageHeapInstance object : heap.builderObjects.subList(field.isStatic() ? count : done, count)) {
            if (field.getDeclaringClass().isAssignableFrom(heap.typeOf(object))) {
                contents.addAll(heap.contentsOf(field, object));
            }
        }
        if (!contents.isEmpty()) {
            out.write("builderField", "name", name(field), "contents", contents);
        }
        return count;
    }

    private int resolve(AnalysisMethod target, List<AnalysisType> types, int done) {
        for (AnalysisType type : types.subList(done, types.size())) {
            AnalysisMethod selected = target.getDeclaringClass().isAssignableFrom(type) ? select(type, target) : null;
            if (selected != null && jdk.originOf(selected) == Jdk.Origin.builder) {
                out.write("dispatch", "target", name(target), "type", name(type), "selected", name(selected));
                add(selected);
            }
        }
        return types.size();
    }

    /** The methods by which the JDK can call into an instance of a class that it does not have. */
    private void describeOverrides(AnalysisType type) {
        declare((AnalysisType) type.getElementalType());
        if (type.isArray() || jdk.has(type) || !dispatched.add(type)) {
            return;
        }
        var overrides = new TreeMap<String, String>();
        type.forAllSuperTypes(supertype -> {
            for (ResolvedJavaMethod method : jdk.has(supertype) ? methodsOf(supertype) : List.<ResolvedJavaMethod> of()) {
                AnalysisMethod selected = method.isStatic() || method.isPrivate() ? null : select(type, method);
                if (selected != null && jdk.originOf(selected) == Jdk.Origin.builder) {
                    overrides.put(method.getName() + method.getSignature().toMethodDescriptor(), name(selected));
                    add(selected);
                }
            }
        });
        out.write("overrides", "type", name(type), "methods", overrides);
    }

    /** Writes the declaration of a class that the JDK does not have, and those of its supertypes. */
    void declare(AnalysisType type) {
        if (type == null || type.isPrimitive() || jdk.has(type) || !declared.add(type)) {
            return;
        }
        var fields = new ArrayList<>();
        for (ResolvedJavaField field : jdk.generates(type) ? type.getInstanceFields(false) : new ResolvedJavaField[0]) {
            fields.add(List.of(field.getName(), field.getType().getName(), field.getModifiers()));
        }
        out.write("builderClass", "name", name(type), "flags", type.getModifiers(), "generated", jdk.generates(type),
                "superName", type.getSuperclass() == null ? "java.lang.Object" : name(type.getSuperclass()),
                "interfaceNames", Arrays.stream(type.getInterfaces()).map(Jdk::name).toList(), "fields", fields);
        declare(type.getSuperclass());
        Arrays.stream(type.getInterfaces()).forEach(this::declare);
    }

    private static List<ResolvedJavaMethod> methodsOf(AnalysisType type) {
        return List.of(type.getDeclaredMethods(false));
    }

    private static AnalysisMethod select(AnalysisType type, ResolvedJavaMethod method) {
        try {
            return type.resolveConcreteMethod(method, null);
        } catch (RuntimeException | Error onlyForTheBuild) {
            return null;
        }
    }
}
