package preimage.recorder;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

import com.oracle.graal.pointsto.ObjectScanner.OtherReason;
import com.oracle.graal.pointsto.flow.InvokeTypeFlow;
import com.oracle.graal.pointsto.flow.MethodTypeFlowBuilder;
import com.oracle.graal.pointsto.flow.TypeFlow;
import com.oracle.graal.pointsto.heap.ImageHeap;
import com.oracle.graal.pointsto.heap.ImageHeapConstant;
import com.oracle.graal.pointsto.heap.ImageHeapScanner;
import com.oracle.graal.pointsto.infrastructure.OriginalFieldProvider;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.meta.PointsToAnalysisMethod;
import com.oracle.graal.pointsto.typestate.PrimitiveConstantTypeState;
import com.oracle.graal.pointsto.typestate.TypeState;
import com.oracle.svm.configure.ResourcesRegistry;
import com.oracle.svm.core.jdk.Resources;
import com.oracle.svm.hosted.ameta.FieldValueInterceptionSupport;

import jdk.graal.compiler.nodes.StructuredGraph;
import jdk.vm.ci.meta.JavaConstant;
import jdk.vm.ci.meta.JavaKind;

/** What the recorder asks of GraalVM 25 in its own way. Each release has a class with these methods. */
final class Release {
    static final Class<?> RESOURCES_REGISTRY = ResourcesRegistry.class;

    /** Gives the name and the module of each file in the image. */
    static void forEachResource(BiConsumer<String, String> action) {
        Resources.currentLayer().forEachResource((key, value) -> {
            var entry = value.getValueUnconditionally();
            if (entry != Resources.NEGATIVE_QUERY_MARKER && !entry.isException() && !entry.isDirectory()) {
                action.accept(key.resource(), key.getModuleName());
            }
        });
    }

    static Set<?> overrideNotificationsOf(Jdk jdk, AnalysisMethod method) {
        Map<AnalysisMethod, Set<?>> all = Peek.field(jdk.analysis.getUniverse(), "methodOverrideReachableNotifications");
        return all.getOrDefault(method, Set.of());
    }

    /** Applies the phases that come between inlining and the analysis. */
    static void optimize(Jdk jdk, AnalysisMethod method, StructuredGraph graph) {
        MethodTypeFlowBuilder.optimizeGraphBeforeAnalysis(jdk.analysis, method, graph);
    }

    /** Does the analysis follow values of this kind? */
    static boolean tracks(JavaKind kind) {
        return true;
    }

    static TypeFlow<?> flowOf(AnalysisField field) {
        return field.getSinkFlow();
    }

    static TypeState stateOf(TypeFlow<?> flow) {
        return flow.getRawState();
    }

    /** Null for a flow of objects. */
    static Object primitiveOf(TypeFlow<?> flow) {
        if (flow.getRawState() instanceof PrimitiveConstantTypeState constant && !flow.isSaturated()) {
            return Values.number(constant.getValue());
        }
        return flow.getRawState().isPrimitive() || (flow.isSaturated() && flow.isPrimitiveFlow()) ? Values.ANYTHING : null;
    }

    static boolean isReached(InvokeTypeFlow call) {
        return call.isFlowEnabled();
    }

    /** Is the code behind this result or condition dead? */
    static boolean endsTheFlow(TypeFlow<?> flow) {
        return !flow.isFlowEnabled() || (!flow.isSaturated() && flow.getRawState().isEmpty());
    }

    static boolean neverReturns(PointsToAnalysisMethod method) {
        return method.getTypeFlow().getReturn() == null;
    }

    /** The class that declares the field before any substitution, or an empty name. */
    static String originalOwnerOf(AnalysisField field) {
        var original = OriginalFieldProvider.getOriginalField(field);
        return original == null ? "" : original.getDeclaringClass().toClassName();
    }

    static boolean isRecomputed(AnalysisField field) {
        return FieldValueInterceptionSupport.singleton().hasFieldValueTransformer(field);
    }

    static boolean isAvailable(Jdk jdk, AnalysisField field) {
        return FieldValueInterceptionSupport.singleton().isValueAvailable(field);
    }

    /** As the analysis first read it. */
    static JavaConstant staticValueOf(Jdk jdk, AnalysisField field) {
        return scannerOf(jdk).readStaticFieldValue(field);
    }

    /** As the builder's JVM has it now. */
    static JavaConstant currentValueOf(Jdk jdk, AnalysisField field) {
        JavaConstant value = scannerOf(jdk).getHostedValuesProvider().readFieldValue(field, null).get();
        return scannerOf(jdk).createImageHeapConstant(value, OtherReason.UNKNOWN);
    }

    static List<ImageHeapConstant> objects(Jdk jdk) {
        ImageHeap heap = Peek.field(scannerOf(jdk), "imageHeap");
        return heap.getReachableObjects().values().stream().flatMap(Set::stream).toList();
    }

    static JavaConstant constantOf(Jdk jdk, Object object) {
        return scannerOf(jdk).createImageHeapConstant(object, OtherReason.UNKNOWN);
    }

    /** The image heap's copy of an object. */
    static JavaConstant inHeap(Jdk jdk, JavaConstant constant) {
        return constant;
    }

    /** The form in which the builder gives out the object behind a copy. */
    static JavaConstant hostedOf(ImageHeapConstant object) {
        return object;
    }

    static AnalysisType typeOf(Jdk jdk, ImageHeapConstant object) {
        return object.getType();
    }

    static void prepareToRead(ImageHeapConstant object) {
        object.ensureReaderInstalled();
    }

    private static ImageHeapScanner scannerOf(Jdk jdk) {
        return jdk.analysis.getUniverse().getHeapScanner();
    }
}
