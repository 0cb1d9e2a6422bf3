package preimage.recorder;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.reflect.Proxy;
import java.util.SortedMap;
import java.util.TreeMap;

import com.oracle.graal.pointsto.PointsToAnalysis;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.svm.hosted.FeatureImpl.DuringAnalysisAccessImpl;
import com.oracle.svm.hosted.annotation.CustomSubstitutionMethod;
import com.oracle.svm.hosted.substitute.AnnotatedMethod;
import com.oracle.svm.hosted.substitute.DeletedMethod;
import com.oracle.svm.hosted.substitute.PolymorphicSignatureWrapperMethod;
import com.oracle.svm.hosted.substitute.SubstitutionMethod;

import jdk.vm.ci.hotspot.HotSpotResolvedJavaMethod;
import jdk.vm.ci.meta.JavaType;
import jdk.vm.ci.meta.ResolvedJavaField;
import jdk.vm.ci.meta.ResolvedJavaMethod;

/** Tells what has a class file in the JDK, which the analyzer reads, from what only the builder has. */
final class Jdk {
    enum Origin {
        /** A method of the JDK, as the JDK has it. */
        jdk,
        substituted,
        deleted,
        /** A method that the JDK does not have. */
        builder
    }

    final DuringAnalysisAccessImpl access;
    final PointsToAnalysis analysis;
    /** The module of each class, by the name of the class. */
    final SortedMap<String, ModuleReference> classes = new TreeMap<>();

    Jdk(DuringAnalysisAccessImpl access) throws IOException {
        this.access = access;
        this.analysis = (PointsToAnalysis) access.getBigBang();
        for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
            String name = module.descriptor().name();
            if (name.startsWith("jdk.graal.") || name.startsWith("jdk.internal.vm.")) {
                continue;
            }
            try (var reader = module.open()) {
                reader.list().filter(entry -> entry.endsWith(".class") && !entry.equals("module-info.class"))
                        .forEach(entry -> classes.put(entry.substring(0, entry.length() - 6).replace('/', '.'), module));
            }
        }
    }

    boolean has(JavaType type) {
        return classes.containsKey(type.toClassName());
    }

    boolean has(AnalysisField field) {
        return classes.containsKey(Release.originalOwnerOf(field));
    }

    /** A lambda, a proxy or a part of a method handle: made by the JDK, with no class file. */
    boolean generates(AnalysisType type) {
        Class<?> javaClass = type.getJavaClass();
        return !has(type) && (javaClass.isHidden() || Proxy.isProxyClass(javaClass) || javaClass.getName().startsWith("java."));
    }

    Origin originOf(AnalysisMethod method) {
        ResolvedJavaMethod wrapped = method.getWrapped();
        if (!has(method.getDeclaringClass())) {
            return Origin.builder;
        }
        return switch (wrapped) {
            case DeletedMethod ignored -> Origin.deleted;
            case AnnotatedMethod ignored -> Origin.jdk;
            case SubstitutionMethod m when m.getAnnotated() instanceof PolymorphicSignatureWrapperMethod -> Origin.builder;
            case SubstitutionMethod m when !has(m.getOriginal().getDeclaringClass()) -> Origin.builder;
            case SubstitutionMethod m -> has(m.getAnnotated().getDeclaringClass()) ? Origin.jdk : Origin.substituted;
            case CustomSubstitutionMethod m -> has(m.getOriginal().getDeclaringClass()) ? Origin.jdk : Origin.builder;
            case HotSpotResolvedJavaMethod m -> has(m.getDeclaringClass()) ? Origin.jdk : Origin.builder;
            default -> Origin.builder;
        };
    }

    static String name(JavaType type) {
        return type.isArray() ? name(type.getComponentType()) + "[]" : type.toClassName();
    }

    static String name(ResolvedJavaMethod method) {
        return name(method.getDeclaringClass()) + "#" + method.getName() + method.getSignature().toMethodDescriptor();
    }

    static String name(ResolvedJavaField field) {
        return name(field.getDeclaringClass()) + "#" + field.getName();
    }
}
