package com.oracle.svm.hosted;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeSet;

import org.graalvm.nativeimage.ImageSingletons;
import org.graalvm.nativeimage.hosted.Feature;

import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.meta.InvokeInfo;
import com.oracle.svm.core.jdk.Resources;
import com.oracle.svm.core.jdk.resources.ResourceStorageEntryBase;
import com.oracle.svm.hosted.classinitialization.SimulateClassInitializerSupport;
import com.oracle.svm.hosted.reflect.ReflectionHostedSupport;

import jdk.vm.ci.code.BytecodePosition;
import jdk.vm.ci.meta.ResolvedJavaMethod;

/** Writes what the builder's analysis found, one tab-separated fact a line (see docs/development.md). */
public final class Recorder implements Feature {
    private final TreeSet<String> facts = new TreeSet<>();
    private long start;
    private long end;

    @Override
    public void beforeAnalysis(BeforeAnalysisAccess access) {
        start = System.nanoTime();
    }

    @Override
    public void afterAnalysis(AfterAnalysisAccess access) {
        end = System.nanoTime();
    }

    @Override
    public void onAnalysisExit(OnAnalysisExitAccess access) {
        if (end == 0) {
            return;
        }
        var universe = ((FeatureImpl.OnAnalysisExitAccessImpl) access).getUniverse();
        boolean detail = Boolean.getBoolean("oracle.detail");
        fact("seconds", (end - start) / 100_000_000 / 10.0);
        for (AnalysisType type : universe.getTypes()) {
            if (type.isReachable() && !type.isArray() && !type.isPrimitive()) {
                String init = type.isInitialized() ? "build" : SimulateClassInitializerSupport.singleton().isClassInitializerSimulated(type) ? "simulated" : "run";
                fact("type", name(type), module(type.getJavaClass().getModule()), type.isInstantiated() ? "instantiated" : "-", init);
                if (detail) {
                    fact("why-type", name(type), reason(type.getReachableReason()), reason(Release.instantiatedReason(type)));
                }
            }
        }
        for (AnalysisMethod method : universe.getMethods()) {
            if (method.isReachable()) {
                boolean substituted = method.getWrapped().getClass().getName().contains("substitute");
                fact("method", name(method), method.isImplementationInvoked() ? "compiled" : "inlined", substituted ? "substituted" : "-");
                if (detail) {
                    fact("why-method", name(method), reason(method.isImplementationInvoked() ? method.getParsingReason() : null));
                    calls(method);
                }
            }
        }
        for (AnalysisField field : universe.getFields()) {
            if (detail && field.isReachable()) {
                fact("field", name(field.getDeclaringClass()) + "#" + field.getName(), field.isRead() ? "read" : "-", field.isWritten() ? "written" : "-");
            }
        }
        Release.reflected(ImageSingletons.lookup(ReflectionHostedSupport.class)).filter(AnalysisMethod::isReachable).forEach(method -> fact("reflected", name(method)));
        Release.recordResources(this);
        for (Module module : Release.bootLayer().modules()) {
            fact("layer", module.getName());
        }
        try (var out = new PrintWriter(Files.newBufferedWriter(Path.of(System.getProperty("oracle.out"))))) {
            facts.forEach(out::println);
        } catch (java.io.IOException e) {
            throw new java.io.UncheckedIOException(e);
        }
    }

    void resource(String name, String module, ResourceStorageEntryBase entry) {
        String kind = entry == Resources.NEGATIVE_QUERY_MARKER ? "absent" : entry.isException() ? "error" : entry.isDirectory() ? "directory" : "file";
        fact("resource", name, module == null ? "-" : module, kind);
    }

    private void calls(AnalysisMethod method) {
        if (!method.isImplementationInvoked()) {
            return;
        }
        for (InvokeInfo invoke : method.getInvokes()) {
            for (AnalysisMethod callee : invoke.getAllCallees()) {
                fact("call", name(invoke.getPosition().getMethod()), name(callee));
            }
        }
    }

    private void fact(Object... columns) {
        var line = new StringBuilder();
        for (Object column : columns) {
            line.append(line.isEmpty() ? "" : "\t").append(column);
        }
        facts.add(line.toString());
    }

    private static String reason(Object reason) {
        if (reason == null) {
            return "-";
        }
        if (reason instanceof InvokeInfo invoke) {
            return reason(invoke.getPosition());
        }
        if (reason instanceof BytecodePosition position) {
            return name(position.getMethod());
        }
        if (reason instanceof ResolvedJavaMethod method) {
            return name(method);
        }
        String text = reason.toString().replaceAll("\\s+", " ");
        return text.substring(0, Math.min(text.length(), 240));
    }

    private static String module(Module module) {
        return module.isNamed() ? module.getName() : "-";
    }

    private static String name(jdk.vm.ci.meta.JavaType type) {
        return type.toClassName();
    }

    private static String name(ResolvedJavaMethod method) {
        return name(method.getDeclaringClass()) + "#" + method.getName() + method.getSignature().toMethodDescriptor();
    }
}
