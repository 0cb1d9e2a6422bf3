package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import com.oracle.graal.pointsto.flow.TypeFlow;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.meta.PointsToAnalysisMethod;
import com.oracle.graal.pointsto.typestate.TypeState;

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
                        "unsafe", field.isUnsafeAccessed(), "opaque", field.getAccessedReason() != null, "state", stateOf(field));
            }
        }
        Release.forEachResource((name, module) -> out.write("baseResource", "name", name, "module", module));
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
                "result", hasFlows ? resultOf(method) : null);
    }

    private List<Object> stateOf(AnalysisField field) {
        return Release.tracks(field.getStorageKind()) ? stateOf(Release.flowOf(field)) : List.of(Values.ANYTHING);
    }

    private List<Object> resultOf(PointsToAnalysisMethod method) {
        boolean tracked = Release.tracks(method.getSignature().getReturnKind());
        return tracked ? stateOf(method.getTypeFlow().getMethodFlowsGraph().getReturnFlow()) : List.of(Values.ANYTHING);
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
        TypeState state = Release.stateOf(flow);
        Object primitive = Release.primitiveOf(flow);
        if (primitive != null) {
            values.add(primitive);
        } else if (flow.isSaturated() && flow.getDeclaredType() == null) {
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
}
