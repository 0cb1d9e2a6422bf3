package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import com.oracle.graal.pointsto.flow.TypeFlow;
import com.oracle.graal.pointsto.heap.ImageHeap;
import com.oracle.graal.pointsto.heap.ImageHeapConstant;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.meta.PointsToAnalysisMethod;
import com.oracle.graal.pointsto.typestate.PrimitiveConstantTypeState;
import com.oracle.graal.pointsto.typestate.TypeState;
import com.oracle.svm.core.jdk.Resources;

/** What the builder found in the empty program. */
final class BaseImage {
    private final Jdk jdk;
    final List<AnalysisType> instantiated = new ArrayList<>();
    /** The methods that have a type-flow graph. */
    final Set<AnalysisMethod> compiled = new HashSet<>();

    BaseImage(Jdk jdk, Records out) {
        this.jdk = jdk;
        var universe = jdk.analysis.getUniverse();
        for (AnalysisType type : universe.getTypes()) {
            if (type.isReachable() && !type.isPrimitive()) {
                out.write("baseType", "name", name(type), "instantiated", type.isInstantiated());
            }
            if (type.isInstantiated()) {
                instantiated.add(type);
            }
        }
        for (AnalysisMethod method : universe.getMethods()) {
            if (method.isReachable() || method.isVirtualRootMethod()) {
                write((PointsToAnalysisMethod) method, out);
            }
        }
        for (AnalysisField field : universe.getFields()) {
            if (field.isReachable()) {
                out.write("baseField", "name", name(field), "jdk", jdk.has(field), "read", field.isRead(), "folded", field.isFolded(),
                        "unsafe", field.isUnsafeAccessed(), "opaque", field.getAccessedReason() != null, "state", stateOf(field.getSinkFlow()));
            }
        }
        Resources.currentLayer().forEachResource((key, value) -> {
            var entry = value.getValueUnconditionally();
            if (entry != Resources.NEGATIVE_QUERY_MARKER && !entry.isException() && !entry.isDirectory()) {
                out.write("baseResource", "name", key.resource(), "module", key.getModuleName());
            }
        });
    }

    private void write(PointsToAnalysisMethod method, Records out) {
        var flow = method.getTypeFlow();
        boolean hasFlows = method.isImplementationInvoked() && flow.flowsGraphCreated();
        if (hasFlows) {
            compiled.add(method);
        }
        out.write("baseMethod", "name", name(method), "origin", jdk.originOf(method).name(), "reachable", method.isReachable(),
                "compiled", method.isImplementationInvoked(), "intrinsic", method.isIntrinsicMethod(),
                "root", method.isVirtualRootMethod() ? "virtual" : method.isDirectRootMethod() ? "direct" : null,
                "parameters", hasFlows ? statesOf(flow.getMethodFlowsGraph().getParameters()) : null,
                "result", hasFlows ? stateOf(flow.getReturn()) : null);
    }

    List<ImageHeapConstant> objects() {
        ImageHeap heap = Peek.field(jdk.analysis.getUniverse().getHeapScanner(), "imageHeap");
        return heap.getReachableObjects().values().stream().flatMap(Set::stream).toList();
    }

    List<List<Object>> statesOf(TypeFlow<?>[] flows) {
        return Arrays.stream(flows).map(flow -> flow == null ? List.<Object> of(Values.ANYTHING) : stateOf(flow)).toList();
    }

    /** All that arrived at a node of the flow graph. */
    List<Object> stateOf(TypeFlow<?> flow) {
        var values = new ArrayList<>();
        if (flow == null) {
            return values;
        }
        TypeState state = flow.getRawState();
        if (state instanceof PrimitiveConstantTypeState constant && !flow.isSaturated()) {
            values.add(Values.number(constant.getValue()));
        } else if (state.isPrimitive() || (flow.isSaturated() && (flow.isPrimitiveFlow() || flow.getDeclaredType() == null))) {
            values.add(Values.ANYTHING);
        } else if (flow.isSaturated() || flow.isAllInstantiated() || (state.typesCount() > 20 && flow.getDeclaredType() != null)) {
            values.add(Values.any(flow.getDeclaredType(), false));
            values.add(null);
        } else {
            state.types(jdk.analysis).forEach(type -> values.add(Values.any(type, true)));
            if (state.canBeNull()) {
                values.add(null);
            }
        }
        return values;
    }

    static boolean isEmpty(TypeFlow<?> flow) {
        return !flow.isFlowEnabled() || (!flow.isSaturated() && flow.getRawState().isEmpty());
    }
}
