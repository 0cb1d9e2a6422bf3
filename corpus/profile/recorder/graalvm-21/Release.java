package preimage.recorder;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

import org.graalvm.compiler.nodes.StructuredGraph;
import org.graalvm.compiler.phases.common.BoxNodeIdentityPhase;
import org.graalvm.compiler.phases.common.CanonicalizerPhase;
import org.graalvm.compiler.phases.common.IterativeConditionalEliminationPhase;
import org.graalvm.compiler.virtual.phases.ea.PartialEscapePhase;

import com.oracle.graal.pointsto.ObjectScanner.OtherReason;
import com.oracle.graal.pointsto.flow.InvokeTypeFlow;
import com.oracle.graal.pointsto.flow.TypeFlow;
import com.oracle.graal.pointsto.heap.ImageHeap;
import com.oracle.graal.pointsto.heap.ImageHeapConstant;
import com.oracle.graal.pointsto.heap.ImageHeapScanner;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.meta.PointsToAnalysisMethod;
import com.oracle.graal.pointsto.typestate.TypeState;
import com.oracle.svm.core.annotate.RecomputeFieldValue.Kind;
import com.oracle.svm.core.configure.ResourcesRegistry;
import com.oracle.svm.core.jdk.Resources;
import com.oracle.svm.hosted.substitute.ComputedValueField;

import jdk.vm.ci.meta.JavaConstant;
import jdk.vm.ci.meta.JavaKind;

/** What the recorder asks of GraalVM for JDK 21 in its own way. The newest release's class describes the methods. */
final class Release {
    static final Class<?> RESOURCES_REGISTRY = ResourcesRegistry.class;

    static void forEachResource(BiConsumer<String, String> action) {
        for (var entries = Resources.singleton().getResourceStorage().getEntries(); entries.advance();) {
            var entry = entries.getValue();
            if (entry != Resources.NEGATIVE_QUERY_MARKER && !entry.isException() && !entry.isDirectory()) {
                action.accept(entries.getKey().getRight(), Resources.moduleName(entries.getKey().getLeft()));
            }
        }
    }

    static Set<?> overrideNotificationsOf(Jdk jdk, AnalysisMethod method) {
        return method.getDeclaringClass().getOverrideReachabilityNotifications(method);
    }

    static void optimize(Jdk jdk, AnalysisMethod method, StructuredGraph graph) {
        var canonicalizer = CanonicalizerPhase.create();
        var phases = List.of(canonicalizer, new IterativeConditionalEliminationPhase(canonicalizer, false), new BoxNodeIdentityPhase(),
                new PartialEscapePhase(false, canonicalizer, jdk.analysis.getOptions()));
        phases.forEach(phase -> phase.apply(graph, jdk.analysis.getProviders(method)));
    }

    static boolean tracks(JavaKind kind) {
        return kind.isObject();
    }

    static TypeFlow<?> flowOf(AnalysisField field) {
        return field.isStatic() ? field.getStaticFieldFlow() : field.getInstanceFieldFlow();
    }

    static TypeState stateOf(TypeFlow<?> flow) {
        return flow.getState();
    }

    static Object primitiveOf(TypeFlow<?> flow) {
        return null;
    }

    /** With no predicates, all of a method's code is reached. But a direct call needs a receiver. */
    static boolean isReached(InvokeTypeFlow call) {
        return !call.isDirectInvoke() || !call.getAllCallees().isEmpty();
    }

    static boolean endsTheFlow(TypeFlow<?> flow) {
        return false;
    }

    static boolean neverReturns(PointsToAnalysisMethod method) {
        return false;
    }

    static String originalOwnerOf(AnalysisField field) {
        var original = field.isInternal() ? null : field.getJavaField();
        return original == null ? "" : original.getDeclaringClass().getName();
    }

    static boolean isRecomputed(AnalysisField field) {
        return field.getWrapped() instanceof ComputedValueField computed
                && computed.getRecomputeValueKind() != Kind.None && computed.getRecomputeValueKind() != Kind.Manual;
    }

    static boolean isAvailable(Jdk jdk, AnalysisField field) {
        return field.isValueAvailable() && scannerOf(jdk).isValueAvailable(field);
    }

    static JavaConstant staticValueOf(Jdk jdk, AnalysisField field) {
        return currentValueOf(jdk, field);
    }

    static JavaConstant currentValueOf(Jdk jdk, AnalysisField field) {
        return scannerOf(jdk).readFieldValue(field, null);
    }

    static List<ImageHeapConstant> objects(Jdk jdk) {
        ImageHeap heap = Peek.field(scannerOf(jdk), "imageHeap");
        return jdk.analysis.getUniverse().getTypes().stream().flatMap(type -> heap.getReachableObjects(type).stream()).toList();
    }

    static JavaConstant constantOf(Jdk jdk, Object object) {
        return scannerOf(jdk).asConstant(object);
    }

    /** The compiler's constants are the objects of the builder's JVM, which are copied on demand. */
    static JavaConstant inHeap(Jdk jdk, JavaConstant constant) {
        return constant instanceof ImageHeapConstant ? constant : scannerOf(jdk).createImageHeapConstant(constant, OtherReason.RESCAN);
    }

    static JavaConstant hostedOf(ImageHeapConstant object) {
        return object.getHostedObject();
    }

    static AnalysisType typeOf(Jdk jdk, ImageHeapConstant object) {
        return (AnalysisType) object.getType(jdk.analysis.getMetaAccess());
    }

    static void prepareToRead(ImageHeapConstant object) {
    }

    private static ImageHeapScanner scannerOf(Jdk jdk) {
        return jdk.analysis.getUniverse().getHeapScanner();
    }
}
