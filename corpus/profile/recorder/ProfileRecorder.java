package preimage.recorder;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

import org.graalvm.nativeimage.ImageSingletons;
import org.graalvm.nativeimage.hosted.Feature;

import com.oracle.svm.core.BuildPhaseProvider;
import com.oracle.svm.hosted.FeatureImpl.DuringAnalysisAccessImpl;

/** Waits until the builder has analysed an empty program, and then questions it while its analysis is still open. */
public final class ProfileRecorder implements Feature {
    private DuringAnalysisAccessImpl access;

    @Override
    public void duringAnalysis(DuringAnalysisAccess given) {
        if (access == null) {
            access = (DuringAnalysisAccessImpl) given;
            // Other features close their registries after the analysis, so this one must come before them.
            List<Feature> features = Peek.field(Peek.field(access, "featureHandler"), "featureInstances");
            Collections.rotate(features, -features.indexOf(this));
        }
    }

    @Override
    public void afterAnalysis(AfterAnalysisAccess ignored) {
        Peek.set(ImageSingletons.lookup(BuildPhaseProvider.class), "analysisFinished", false);
        try {
            record(access, Path.of(System.getProperty("profile.out")));
        } catch (Throwable failure) {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
        // The questions have left the builder in no state to go on.
        Runtime.getRuntime().halt(0);
    }

    /** Each question makes the builder see more, so the base image is written down first. */
    private static void record(DuringAnalysisAccessImpl access, Path file) throws Exception {
        try (var out = new Records(file)) {
            var jdk = new Jdk(access);
            var baseImage = new BaseImage(jdk, out);
            var heap = new Heap(jdk, out, Release.objects(jdk));
            var triggers = new Triggers(jdk, out, heap);
            var code = new BuilderCode(jdk, out, heap, baseImage);
            var classes = new Classes(jdk, out, heap, code);
            heap.walk();
            triggers.fire();
            nameCharsets(heap, out);
            nameFunctionTables(heap, out);
            classes.survey();
            code.explore();
        }
    }

    /** The builder folds a look-up in these tables, so that only the entries that code asks for enter an image. */
    private static void nameFunctionTables(Heap heap, Records out) throws ClassNotFoundException {
        for (String table : List.of("MethodHandleImpl#NFS", "MethodHandleImpl#HANDLES", "Invokers#NFS", "DirectMethodHandle#NFS")) {
            String[] parts = table.split("#");
            Object[] entries = Peek.field(Class.forName("java.lang.invoke." + parts[0]), parts[1]);
            for (int i = 0; i < entries.length; i++) {
                if (entries[i] != null) {
                    out.write("named", "name", table + "[" + i + "]", "value", heap.valueOfHosted(entries[i]));
                }
            }
        }
    }

    /** The builder makes a charset's tables before it lets the charset into an image. */
    private static void nameCharsets(Heap heap, Records out) {
        for (Charset charset : Charset.availableCharsets().values()) {
            charset.newDecoder();
            if (charset.canEncode()) {
                charset.newEncoder();
            }
            out.write("named", "name", "charsets", "value", heap.valueOfHosted(charset));
        }
    }
}
