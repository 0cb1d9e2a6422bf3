package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

import com.oracle.graal.pointsto.flow.InvokeTypeFlow;
import com.oracle.graal.pointsto.flow.TypeFlow;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.graal.pointsto.meta.PointsToAnalysisMethod;
import com.oracle.graal.pointsto.phases.InlineBeforeAnalysis;

import jdk.graal.compiler.core.common.type.AbstractObjectStamp;
import jdk.graal.compiler.debug.DebugContext;
import jdk.graal.compiler.graph.Node;
import jdk.graal.compiler.nodes.AbstractBeginNode;
import jdk.graal.compiler.nodes.CallTargetNode.InvokeKind;
import jdk.graal.compiler.nodes.ConstantNode;
import jdk.graal.compiler.nodes.FixedNode;
import jdk.graal.compiler.nodes.FrameState;
import jdk.graal.compiler.nodes.Invoke;
import jdk.graal.compiler.nodes.NodeView;
import jdk.graal.compiler.nodes.ParameterNode;
import jdk.graal.compiler.nodes.PhiNode;
import jdk.graal.compiler.nodes.ReturnNode;
import jdk.graal.compiler.nodes.StructuredGraph;
import jdk.graal.compiler.nodes.ValueNode;
import jdk.graal.compiler.nodes.WithExceptionNode;
import jdk.graal.compiler.nodes.calc.ConditionalNode;
import jdk.graal.compiler.nodes.extended.BoxNode;
import jdk.graal.compiler.nodes.extended.BytecodeExceptionNode;
import jdk.graal.compiler.nodes.java.LoadFieldNode;
import jdk.graal.compiler.nodes.java.MethodCallTargetNode;
import jdk.graal.compiler.nodes.java.NewArrayNode;
import jdk.graal.compiler.nodes.java.NewInstanceNode;
import jdk.graal.compiler.nodes.java.NewMultiArrayNode;
import jdk.graal.compiler.nodes.java.StoreFieldNode;
import jdk.graal.compiler.nodes.spi.LimitedValueProxy;
import jdk.graal.compiler.nodes.virtual.CommitAllocationNode;
import jdk.graal.compiler.nodes.virtual.VirtualInstanceNode;
import jdk.graal.compiler.nodes.virtual.VirtualObjectNode;
import jdk.graal.compiler.replacements.nodes.MacroInvokable;
import jdk.vm.ci.meta.ResolvedJavaMethod;
import jdk.vm.ci.meta.ResolvedJavaType;

/**
 * What one method calls, makes, loads, stores and returns, and where each value comes from. It keeps no order, no
 * conditions and no arithmetic. For a method of the base image, it also tells what the analysis saw at each call.
 */
final class Effects {
    private final Jdk jdk;
    private final Heap heap;
    private final BaseImage baseImage;
    private final Map<Node, TypeFlow<?>> flows = new HashMap<>();
    /** The nodes that the base image's analysis reached. */
    private final Set<Node> reached = new HashSet<>();
    private final Map<Node, Integer> producers = new HashMap<>();

    final List<Map<String, Object>> list = new ArrayList<>();
    final Set<Object> constants = new LinkedHashSet<>();
    /** For each target, whether any call of it is virtual. */
    final Map<AnalysisMethod, Boolean> targets = new LinkedHashMap<>();
    final Set<AnalysisType> allocated = new LinkedHashSet<>();
    final Set<AnalysisField> loaded = new LinkedHashSet<>();
    final boolean hasCode;

    Effects(Jdk jdk, Heap heap, BaseImage baseImage, AnalysisMethod method) {
        this.jdk = jdk;
        this.heap = heap;
        this.baseImage = baseImage;
        StructuredGraph graph = baseImage.compiled.contains(method) ? analysedGraph((PointsToAnalysisMethod) method) : parsedGraph(method);
        hasCode = graph != null;
        if (hasCode) {
            graph.getNodes().filter(node -> (node instanceof Invoke call && call.callTarget() instanceof MethodCallTargetNode) || node instanceof MacroInvokable || node instanceof LoadFieldNode)
                    .forEach(node -> producers.put(node, producers.size()));
            Set<Node> possible = baseImage.compiled.contains(method) ? null : successorsOf(List.of(graph.start()), this::neverReturns, node -> false);
            graph.getNodes().filter(node -> possible == null || !(node instanceof FixedNode) || possible.contains(node)).forEach(this::describe);
        }
    }

    private StructuredGraph analysedGraph(PointsToAnalysisMethod method) {
        var nodeFlows = method.getTypeFlow().getMethodFlowsGraph().getNodeFlows();
        StructuredGraph graph = method.decodeAnalyzedGraph(DebugContext.disabled(jdk.analysis.getOptions()), nodeFlows.getKeys());
        if (graph == null) {
            return null;
        }
        var starts = new ArrayList<Node>(List.of(graph.start()));
        for (var entry = nodeFlows.getEntries(); entry.advance();) {
            Node node = entry.getKey().getNode();
            flows.put(node, entry.getValue());
            if (node != null && entry.getValue() instanceof InvokeTypeFlow call && Release.isReached(call)) {
                starts.add(node);
            }
        }
        reached.addAll(successorsOf(starts,
                node -> flows.get(node) instanceof InvokeTypeFlow call && call.getActualReturn() != null && Release.endsTheFlow(call.getActualReturn()),
                node -> node instanceof AbstractBeginNode && flows.get(node) != null && Release.endsTheFlow(flows.get(node))));
        return graph;
    }

    private static Set<Node> successorsOf(List<Node> starts, Predicate<Node> onlyThrows, Predicate<Node> isDead) {
        var found = new HashSet<Node>();
        var pending = new ArrayDeque<>(starts);
        for (Node node; (node = pending.poll()) != null;) {
            if (isDead.test(node) || !found.add(node)) {
                continue;
            }
            if (!onlyThrows.test(node)) {
                node.cfgSuccessors().forEach(pending::add);
            } else if (node instanceof WithExceptionNode throwing) {
                pending.add(throwing.exceptionEdge());
            }
        }
        return found;
    }

    /** A call that reports an error, such as that of an unsupported feature. */
    private boolean neverReturns(Node node) {
        if (!(node instanceof Invoke call && call.getInvokeKind() == InvokeKind.Static && call.getTargetMethod() instanceof PointsToAnalysisMethod target)) {
            return false;
        }
        return baseImage.compiled.contains(target) && target.getCode() != null && Release.neverReturns(target);
    }

    private StructuredGraph parsedGraph(AnalysisMethod method) {
        var parsed = method.ensureGraphParsed(jdk.analysis);
        if (parsed.getEncodedGraph() == null) {
            return null;
        }
        StructuredGraph graph = InlineBeforeAnalysis.decodeGraph(jdk.analysis, method, parsed);
        Release.optimize(jdk, method, graph);
        return graph;
    }

    private void describe(Node node) {
        switch (node) {
            case Invoke invoke when invoke.callTarget() instanceof MethodCallTargetNode target ->
                call(node, target.targetMethod(), target.invokeKind(), target.arguments());
            case MacroInvokable macro -> call(node, macro.getTargetMethod(), macro.getInvokeKind(), macro.getArguments());
            case LoadFieldNode load -> {
                loaded.add((AnalysisField) load.field());
                add(node, "load", "field", name(load.field()), "jdk", jdk.has((AnalysisField) load.field()),
                        "type", name(load.field().getType()), "id", producers.get(node));
            }
            case StoreFieldNode store -> store(node, (AnalysisField) store.field(), store.value());
            case NewInstanceNode allocation -> allocate(node, allocation.instanceClass());
            case NewArrayNode allocation -> allocate(node, allocation.elementType().getArrayClass());
            case NewMultiArrayNode allocation -> allocate(node, allocation.type());
            case BoxNode box -> allocate(node, box.stamp(NodeView.DEFAULT).javaType(jdk.analysis.getMetaAccess()));
            case CommitAllocationNode commit -> {
                var values = commit.getValues().iterator();
                for (VirtualObjectNode object : commit.getVirtualObjects()) {
                    allocate(node, object.type());
                    for (int i = 0; i < object.entryCount(); i++) {
                        ValueNode value = values.next();
                        if (object instanceof VirtualInstanceNode instance) {
                            store(node, (AnalysisField) instance.field(i), value);
                        }
                    }
                }
            }
            case ReturnNode exit -> add(node, "return", "value", exit.result() == null ? null : operand(exit.result()));
            case ConstantNode constant when constant.isJavaConstant() && constant.getStackKind().isObject() -> {
                if (constant.usages().filter(use -> !(use instanceof FrameState || use instanceof BytecodeExceptionNode)).isNotEmpty()) {
                    constants.add(heap.valueOf(constant.asJavaConstant()));
                }
            }
            default -> {
            }
        }
    }

    private void call(Node node, ResolvedJavaMethod method, InvokeKind kind, List<ValueNode> arguments) {
        var target = (AnalysisMethod) method;
        targets.merge(target, kind.isIndirect(), Boolean::logicalOr);
        InvokeTypeFlow seen = flows.get(node) instanceof InvokeTypeFlow call && Release.isReached(call) ? call : null;
        add(node, "call", "id", producers.get(node), "target", name(target), "origin", jdk.originOf(target).name(),
                "static", target.isStatic(), "virtual", kind.isIndirect(), "arguments", arguments.stream().map(this::operand).toList(),
                "seenArguments", seen == null ? null : baseImage.statesOf(seen.getActualParameters()),
                "seenCallees", seen == null ? null : seen.getAllCallees().stream().map(Jdk::name).sorted().toList());
    }

    private void store(Node node, AnalysisField field, ValueNode value) {
        add(node, "store", "field", name(field), "jdk", jdk.has(field), "value", operand(value));
    }

    private void allocate(Node node, ResolvedJavaType type) {
        allocated.add((AnalysisType) type);
        add(node, "new", "type", name(type));
    }

    private void add(Node node, String kind, Object... pairs) {
        var effect = Records.object("kind", kind, "seen", reached.contains(node));
        effect.putAll(Records.object(pairs));
        list.add(effect);
    }

    private Map<String, Object> operand(ValueNode value) {
        var sources = new LinkedHashSet<>();
        trace(value, sources, new HashSet<>());
        var stamp = value.stamp(NodeView.DEFAULT) instanceof AbstractObjectStamp object ? object : null;
        return Records.object("sources", sources, "type", stamp == null || stamp.type() == null ? null : name(stamp.type()),
                "nonNull", stamp != null && stamp.nonNull());
    }

    private void trace(ValueNode value, Set<Object> sources, Set<Node> visited) {
        if (!visited.add(value)) {
            return;
        }
        switch (value) {
            case ParameterNode parameter -> sources.add("$" + parameter.index());
            case ConstantNode constant -> sources.add(heap.valueOf(constant.asJavaConstant()));
            case ValueNode produced when producers.containsKey(produced) -> sources.add("%" + producers.get(produced));
            case LimitedValueProxy proxy -> trace(proxy.getOriginalNode(), sources, visited);
            case PhiNode phi -> phi.values().forEach(input -> trace(input, sources, visited));
            case ConditionalNode choice -> {
                trace(choice.trueValue(), sources, visited);
                trace(choice.falseValue(), sources, visited);
            }
            case ValueNode other when other.stamp(NodeView.DEFAULT) instanceof AbstractObjectStamp stamp && stamp.type() != null -> {
                sources.add(Values.any(stamp.type(), stamp.isExactType()));
                if (!stamp.nonNull()) {
                    sources.add(null);
                }
            }
            default -> sources.add(Values.ANYTHING);
        }
    }
}
