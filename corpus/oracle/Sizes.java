package com.oracle.svm.hosted;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

import org.graalvm.nativeimage.hosted.Feature;

import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.svm.core.option.HostedOptionValues;
import com.oracle.svm.hosted.image.NativeImageHeap.ObjectInfo;
import com.oracle.svm.hosted.meta.HostedField;
import com.oracle.svm.util.ReflectionUtil;

/**
 * Writes what takes up room in the image into the file `sizes`, one tab-separated fact a line:
 *
 * <pre>
 * code, heap  bytes of the code area and of the image heap
 * objects     a kind of object, as the builder's report names it; bytes; count
 * root        what first reached objects of the heap; bytes
 * method      a reachable method; bytes of machine code, with all that was inlined into it; bytes of bytecode; module
 * </pre>
 */
public final class Sizes implements Feature {
    private static final class Method {
        long machineCode;
        long bytecode;
        String module;
    }

    private static final int PATH_LENGTH = 3;

    private final TreeMap<String, Method> methods = new TreeMap<>();
    private int codeArea;

    @Override
    public void onAnalysisExit(OnAnalysisExitAccess access) {
        for (AnalysisMethod method : ((FeatureImpl.OnAnalysisExitAccessImpl) access).getUniverse().getMethods()) {
            if (method.isReachable()) {
                row(method).bytecode += method.getCodeSize();
            }
        }
    }

    @Override
    public void afterCompilation(AfterCompilationAccess access) {
        var code = ((FeatureImpl.AfterCompilationAccessImpl) access).getCodeCache();
        codeArea = code.getCodeAreaSize();
        for (var compilation : code.getOrderedCompilations()) {
            row(compilation.getLeft().getWrapped()).machineCode += compilation.getRight().getTargetCodeSize();
        }
    }

    @Override
    public void beforeImageWrite(BeforeImageWriteAccess access) {
        var heap = HeapBreakdownProvider.singleton();
        var lines = new ArrayList<String>();
        lines.add("code\t" + codeArea);
        lines.add("heap\t" + heap.getTotalHeapSize());
        for (var kind : heap.getSortedBreakdownEntries()) {
            String label = kind.getLabel().renderToString(new ProgressReporter.LinklessStrategy());
            lines.add("objects\t" + label + "\t" + kind.getByteSize() + "\t" + kind.getCount());
        }
        var roots = new TreeMap<String, Long>();
        for (ObjectInfo object : ((FeatureImpl.BeforeImageWriteAccessImpl) access).getImage().getHeap().getObjects()) {
            roots.merge(rootOf(object), object.getSize(), Long::sum);
        }
        roots.forEach((root, bytes) -> lines.add("root\t" + root + "\t" + bytes));
        methods.forEach((name, m) -> lines.add("method\t" + name + "\t" + m.machineCode + "\t" + m.bytecode + "\t" + m.module));
        try {
            Files.write(NativeImageGenerator.generatedFiles(HostedOptionValues.singleton()).resolve("sizes"), lines);
        } catch (java.io.IOException e) {
            throw new java.io.UncheckedIOException(e);
        }
    }

    private final java.lang.reflect.Field reasonField = ReflectionUtil.lookupField(ObjectInfo.class, "reason");

    /** A static field or the name of a method, and the classes of the first objects on the path from there. */
    private String rootOf(ObjectInfo object) {
        List<String> path = new ArrayList<>();
        Object reason = object;
        try {
            for (; reason instanceof ObjectInfo holder; reason = reasonField.get(holder)) {
                path.addFirst(holder.getClazz().toJavaName(true));
                if (path.size() > PATH_LENGTH) {
                    path.removeLast();
                }
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        String root = reason instanceof HostedField field ? field.format("%H.%n")
                : reason instanceof String || reason instanceof Enum ? reason.toString() : "other";
        return root.replaceAll("\\s", " ") + " > " + String.join(" > ", path);
    }

    private Method row(AnalysisMethod method) {
        String name = method.getDeclaringClass().toClassName() + "#" + method.getName() + method.getSignature().toMethodDescriptor();
        Method row = methods.computeIfAbsent(name, key -> new Method());
        Module module = method.getDeclaringClass().getJavaClass().getModule();
        row.module = module.isNamed() ? module.getName() : "-";
        return row;
    }
}
