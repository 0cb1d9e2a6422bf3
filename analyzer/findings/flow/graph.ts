/**
 * A value-flow graph of the code outside the JDK, built as a search needs it. It is coarse, so that it loses nothing:
 * a field is one node for all objects, a container stands for all that it holds, and the result of a method of the JDK
 * comes from any of its operands. Calls are matched with their returns by summary edges (Horwitz, Reps and Binkley,
 * 1990), so a helper such as `checkNotNull` does not join the flows of its callers.
 */
import { memoized, memoizedById } from '../../../model/collections.ts';
import { Kind, Op } from '../../ir/instructions.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { ModelIndex } from '../../jvm/model-table.ts';
import { selectMethod } from '../../jvm/resolution.ts';
import type { JavaField, JavaMethod } from '../../jvm/types.ts';
import type { Ownership } from '../ownership.ts';
import { isClassLookup } from '../run-time/reflective-calls.ts';
import type { Body, Instruction, Variable } from '../values/body.ts';
import type { CodeIndex } from '../values/code-index.ts';
import { isContainer, isInsertion } from '../values/containers.ts';
import { type Calls, createCalls } from './calls.ts';
import { ALL_FORMS, type Edge, Form, formsOf, Node, Step } from './node.ts';

/** The methods at which a class changes its form: the form of the result, and that of the receiver. */
const CONVERSIONS = new ModelIndex<readonly [Form, Form]>({
  'java.lang.Object': { getClass: [Form.Class, Form.Instance] },
  'java.lang.Class': { 'getName getCanonicalName': [Form.Name, Form.Class], newInstance: [Form.Instance, Form.Class] },
  'java.lang.reflect.Constructor': { newInstance: [Form.Instance, Form.Class] },
});

/** The methods of containers whose first argument only selects what they return. */
const KEYED = /^(get|getOrDefault|getProperty|remove|put|putIfAbsent|compute\w*|merge|floor\w*|ceiling\w*)$/;

/** What a call can run: one method's code, or that of all the methods and lambdas that implement a method. */
class Callee {
  private readonly returned = new Set<number>();
  private readonly listeners: ((parameter: number) => void)[] = [];

  constructor(readonly result: Node) {}

  returns(parameter: number): void {
    if (this.returned.has(parameter)) return;
    this.returned.add(parameter);
    for (const listener of this.listeners) listener(parameter);
  }

  /** Calls a listener for each parameter that is found to reach the result, now or later. */
  onReturned(listener: (parameter: number) => void): void {
    this.listeners.push(listener);
    for (const parameter of this.returned) listener(parameter);
  }
}

export class FlowGraph {
  /** The calls whose summaries have grown, which a search must look at again. */
  readonly changed: Node[] = [];
  readonly calls: Calls;
  private readonly variablesOf = memoizedById((body: Body) => new Array<Node | undefined>(body.ir.valueCount));
  private readonly insertions = new Map<Node, Node>();
  private readonly formsOf = memoized(formsOf);
  private readonly conversionOf = memoizedById((method: JavaMethod) => CONVERSIONS.of(method));

  constructor(
    private readonly code: CodeIndex,
    private readonly ownership: Ownership,
    private readonly hierarchy: Hierarchy,
  ) {
    this.calls = createCalls(code, ownership, hierarchy);
  }

  variable(body: Body, variable: Variable): Node {
    const nodes = this.variablesOf(body);
    nodes[variable] ??= new Node(this.formsAt(body, variable), this.expandVariable, { body, variable });
    return nodes[variable];
  }

  readonly field = memoized(
    (field: JavaField) =>
      new Node(this.formsOf(this.hierarchy.findByDescriptor(field.descriptor)), () =>
        this.code.accessesOf(field).flatMap(({ body, variable }) => {
          const op = body.ir.op(variable);
          if (op === Op.PutField || op === Op.PutStatic)
            return heap(this.operand({ body, variable }, field.isStatic ? 0 : 1));
          return this.mayBeContainer(body, variable) ? heap(this.inserted(body, variable)) : [];
        }),
      ),
  );

  resultOf(body: Body): Node {
    return this.codeOf(body).result;
  }

  /** What a parameter of the code of a lambda or a method reference is given. */
  lambdaArgument(lambda: Instruction, index: number): Node {
    return new Node(ALL_FORMS, () => this.fromLambda(lambda, index));
  }

  /** A search came from the result of a method to its parameter. */
  summarize({ body, variable }: Instruction): void {
    this.codeOf(body).returns(body.ir.immediate(variable));
  }

  operand({ body, variable }: Instruction, index: number): Node {
    return this.variable(body, body.ir.operand(variable, index));
  }

  private formsAt(body: Body, variable: Variable): number {
    const op = body.ir.op(variable);
    if (body.ir.kind(variable) !== Kind.Reference || op === Op.Null || op === Op.Catch) return 0;
    const type = body.declaredTypeOf(variable);
    // The application's strings are objects too, on which an expression may call a method.
    const isOwnString = type?.name === 'java.lang.String' && this.ownership.ofType(body.method.owner) === 'own';
    return this.formsOf(type) | (isOwnString ? 1 << Form.Instance : 0);
  }

  private mayBeContainer(body: Body, variable: Variable): boolean {
    const type = body.declaredTypeOf(variable);
    return !type || isContainer(type) || type.name === 'java.lang.Object';
  }

  private readonly expandVariable = (node: Node): Edge[] =>
    node.instruction ? this.definitionOf(node, node.instruction) : [];

  private definitionOf(node: Node, { body, variable }: Instruction): Edge[] {
    const { ir } = body;
    const from = (operands: readonly Variable[]): Edge[] => operands.map((each) => local(this.variable(body, each)));
    const contents = (): Edge[] => (this.mayBeContainer(body, variable) ? [local(this.inserted(body, variable))] : []);
    switch (ir.op(variable)) {
      case Op.Phi:
        return from(body.inputsOf(variable));
      case Op.Cast:
      case Op.LoadElement:
        return from(ir.operands(variable));
      case Op.Parameter:
        return this.fromCallers(body.method, ir.immediate(variable));
      case Op.GetField:
      case Op.GetStatic: {
        const field = body.fieldOf(variable);
        return field ? [heap(this.field(field))] : [];
      }
      case Op.New:
      case Op.NewArray:
        return contents();
      default: {
        const target = body.targetOf(variable);
        return target ? this.fromCall(node, { body, variable }, target, contents()) : [];
      }
    }
  }

  /** A receiver is not followed: `this` stands for any instance of its class. */
  private fromCallers(method: JavaMethod, index: number): Edge[] {
    if (index === 0 && !method.isStatic) return [];
    return [
      ...[method, ...this.calls.overriddenBy(method)].map((each) => ({
        from: this.arguments(each)(index),
        step: Step.Up,
      })),
      ...this.code.lambdasOf(method).flatMap((lambda) => this.fromLambda(lambda, index)),
    ];
  }

  private readonly arguments = memoized((method: JavaMethod) =>
    memoized(
      (index: number) =>
        new Node(ALL_FORMS, () =>
          this.calls
            .callsOf(method)
            .flatMap((call) =>
              index < call.body.ir.operandCount(call.variable) ? local(this.operand(call, index)) : [],
            ),
        ),
    ),
  );

  private fromLambda({ body, variable }: Instruction, parameter: number): Edge[] {
    const lambda = body.lambdaOf(variable);
    const index = parameter - (lambda?.target.name === '<init>' ? 1 : 0);
    if (!lambda || index < 0) return [];
    if (index < lambda.captured.length) return [heap(this.operand({ body, variable }, index))];
    const user = body.usersOf(variable).find((each) => this.isOpaque(body.targetOf(each)));
    const fromJdk = user === undefined ? [] : body.ir.operands(user).map((each) => heap(this.variable(body, each)));
    if (user !== undefined && !this.keeps(body.targetOf(user), lambda.implemented)) return fromJdk;
    return [{ from: this.arguments(lambda.implemented)(index - lambda.captured.length + 1), step: Step.Up }];
  }

  /** Does a method of the JDK only store a lambda, as `List.add` does, or call it directly? */
  private keeps(method: JavaMethod | undefined, implemented: JavaMethod): boolean {
    return !method || !this.callbacksOf(method).some(([, callback]) => callback.name === implemented.name);
  }

  /** Is its result taken to come from its operands, without a look at its code? */
  private isOpaque(method: JavaMethod | undefined): boolean {
    return method !== undefined && (this.ownership.ofType(method.owner) === 'jdk' || this.isCollection(method));
  }

  private readonly isCollection = memoized(({ owner }: JavaMethod) =>
    owner.supertypes.some(({ name }) => name === 'java.util.Collection' || name === 'java.util.Map'),
  );

  /** The operands that are functions, each with its method. */
  private readonly callbacksOf = memoized((method: JavaMethod) =>
    method.parts.slice(0, -1).flatMap((descriptor, i): [number, JavaMethod][] => {
      const type = this.hierarchy.findByDescriptor(descriptor);
      const callback = type && this.calls.functionalMethodOf(type);
      return callback ? [[i + (method.isStatic ? 0 : 1), callback]] : [];
    }),
  );

  private fromCall(node: Node, call: Instruction, target: JavaMethod, edges: Edge[]): Edge[] {
    const { body, variable } = call;
    if (isClassLookup(target)) return [];
    const conversion = this.conversionOf(target);
    if (conversion) return [{ from: this.operand(call, 0), step: Step.Heap, conversion }];
    if (this.isOpaque(target)) edges.push(...this.fromOperands(call, target));
    if (
      this.isCollection(target) &&
      this.mayBeContainer(body, variable) &&
      (target.isStatic || !target.descriptor.endsWith('Object;'))
    )
      return edges;
    const own =
      body.ir.op(variable) === Op.InvokeSpecial && !this.isOpaque(target) ? this.code.bodyOf(target) : undefined;
    const callee = own ? this.codeOf(own) : this.dispatchOf(this.calls.calleeOf(target));
    // The node keeps this very list, so a summary that is found later is added to it.
    edges.push({ from: callee.result, step: Step.Down });
    callee.onReturned((index) => {
      if (index >= body.ir.operandCount(variable)) return;
      edges.push(local(this.operand(call, index)));
      this.changed.push(node);
    });
    return edges;
  }

  private fromOperands(call: Instruction, target: JavaMethod): Edge[] {
    const { body, variable } = call;
    const isKeyed = isContainer(target.owner) && !target.isStatic && KEYED.test(target.name);
    const operands = body.ir.operands(variable).filter((_, index) => !(isKeyed && index === 1));
    const results = this.callbacksOf(target).map(([index, method]) =>
      this.functionAt(body, body.ir.operand(variable, index), method),
    );
    return [...operands.map((each) => local(this.variable(body, each))), ...results.map(({ result }) => heap(result))];
  }

  private functionAt(body: Body, variable: Variable, method: JavaMethod): Callee {
    const made = body.uncast(variable);
    const type = body.ir.op(made) === Op.Lambda ? undefined : body.declaredTypeOf(made);
    const target = type?.isConcrete
      ? selectMethod(type, method)
      : body.ir.op(made) === Op.Lambda
        ? body.lambdaOf(made)?.target
        : undefined;
    return this.dispatchOf(target ?? method);
  }

  private readonly codeOf = memoized(
    (body: Body) =>
      new Callee(
        new Node(ALL_FORMS, () =>
          body.all(Op.Return).flatMap((exit) => body.ir.operands(exit).map((each) => local(this.variable(body, each)))),
        ),
      ),
  );

  private readonly dispatchOf = memoized((method: JavaMethod): Callee => {
    const enter = (callee: Callee, shift: number): Edge => {
      callee.onReturned((index) => {
        if (index + shift > 0 || shift === 0) dispatch.returns(index + shift);
      });
      return local(callee.result);
    };
    const expand = (): Edge[] => [
      ...this.calls.bodiesOf(method).map((body) => enter(this.codeOf(body), 0)),
      ...this.calls.lambdasImplementing(method).flatMap(({ body, variable }) => {
        const lambda = body.lambdaOf(variable);
        return lambda && lambda.target !== method
          ? enter(this.dispatchOf(lambda.target), 1 - lambda.captured.length)
          : [];
      }),
    ];
    const dispatch: Callee = new Callee(new Node(ALL_FORMS, expand));
    return dispatch;
  });

  /** What is put into a container through one variable, here or in the methods that it is handed to. */
  private inserted(body: Body, variable: Variable): Node {
    const container = this.variable(body, body.uncast(variable));
    const node =
      this.insertions.get(container) ??
      new Node(ALL_FORMS, () =>
        body.usersOf(variable).flatMap((user) => this.insertedBy({ body, variable: user }, body.uncast(variable))),
      );
    this.insertions.set(container, node);
    return node;
  }

  private insertedBy(user: Instruction, container: Variable): Edge[] {
    const { body, variable } = user;
    const { ir } = body;
    const position = ir.operands(variable).findIndex((each) => body.uncast(each) === container);
    const others = (): Edge[] =>
      ir
        .operands(variable)
        .slice(1)
        .map((each) => local(this.variable(body, each)));
    const alias = (): Edge[] => (ir.kind(variable) === Kind.Reference ? [local(this.inserted(body, variable))] : []);
    switch (ir.op(variable)) {
      case Op.StoreElement:
        return position === 0 ? others() : [];
      case Op.Phi:
      case Op.LoadElement:
        return alias();
      case Op.Return: {
        // A getter hands out the container itself, where a factory makes one for each caller.
        const isField = ir.op(container) === Op.GetField || ir.op(container) === Op.GetStatic;
        const calls = isField ? [body.method, ...this.calls.overriddenBy(body.method)].flatMap(this.calls.callsOf) : [];
        return calls.map((call) => heap(this.inserted(call.body, call.variable)));
      }
    }
    const target = body.targetOf(variable);
    if (!target) return [];
    if (!this.isOpaque(target)) {
      const isDeclared = target.parts[position - (target.isStatic ? 0 : 1)] !== 'Ljava/lang/Object;';
      return (isDeclared ? this.calls.bodiesOf(target) : []).flatMap((callee) =>
        callee
          .all(Op.Parameter)
          .filter((each) => callee.ir.immediate(each) === position)
          .map((each) => heap(this.inserted(callee, each))),
      );
    }
    if (target.name === 'arraycopy') return position === 2 ? [local(this.operand(user, 0))] : [];
    if (target.name === 'toArray' && position === 1) return [local(this.operand(user, 0))];
    if (position !== 0) return [];
    const computed = target.name.startsWith('compute') ? [local(this.variable(body, variable))] : [];
    return [...(isInsertion(target) ? others() : []), ...computed, ...alias()];
  }
}

function local(from: Node): Edge {
  return { from, step: Step.Local };
}

function heap(from: Node): Edge {
  return { from, step: Step.Heap };
}
