/**
 * Follows a value backward over the IR, on demand: through concatenation, results, parameters, fields, containers and
 * lambdas. It goes further than the builder's folding. Each question has a budget of steps, the values of parameters and
 * fields are kept for later questions, and at a limit the value is unknown. `flow/` takes over from there.
 *
 * Known imprecision: a field has the same values in all objects, an index picks any element, the conditions on the way
 * are not weighed against the value, and a change that a callee makes to an array is not seen.
 */
import { allOrNone, memoized, unique } from '../../../model/collections.ts';
import { LIMITS } from '../../../model/limits.ts';
import { compareText } from '../../../model/names.ts';
import { primitiveClassOf } from '../../graal/plugins/dynamic/folding/class-calls.ts';
import type { Members } from '../../graal/plugins/dynamic/members.ts';
import type { Analysis } from '../../image/analysis.ts';
import { constantValueOf } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { Op } from '../../ir/instructions.ts';
import { ModelIndex } from '../../jvm/model-table.ts';
import { selectMethod } from '../../jvm/resolution.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Ownership } from '../ownership.ts';
import { distinctSites } from '../sites.ts';
import type { Body, Instruction, Variable } from './body.ts';
import { type CodeIndex, siteOf } from './code-index.ts';
import { ANY_ELEMENT, CONTAINER_MODELS, callbackModelOf, containerModelOf } from './container-models.ts';
import { holding, insertionsInto, isContainer, newArray } from './containers.ts';
import type { Model, ModelContext } from './model.ts';
import type { NamePatterns } from './name-patterns.ts';
import { reflectionModels } from './reflection-models.ts';
import { localeConstant, propertiesModels, TEXT_MODELS } from './text-models.ts';
import { built, concatenated, isOfBuilder } from './texts.ts';
import {
  bounded,
  Closure,
  combinations,
  type Evaluate,
  Instance,
  joinTexts,
  type Operand,
  type Passage,
  plain,
  type Traced,
  UNKNOWN,
  type Value,
} from './value.ts';

export interface Tracer {
  /** The values that these arguments of a call can have together. The receiver is 0. */
  argumentsAt(site: Site, indices: readonly number[]): Traced<Value[]>[];
  resultsOf(method: JavaMethod): Value[];
}

/** A method, entered from any of its callers, or with the arguments of the one call whose result is being followed. */
interface Frame {
  readonly body: Body;
  readonly depth: number;
  readonly arguments?: readonly Operand[];
  /** While a variable is being followed it is unknown, which is the answer for one that depends on itself. */
  readonly known: Map<Variable, readonly Traced[]>;
}

/** More classes than this behind one receiver, or more calls of one functional interface, say nothing. */
const FEW = 8;
/** Carrying this many values on is as much work as following one variable. */
const VALUES_PER_STEP = 4;

export function createTracer(
  analysis: Analysis,
  ownership: Ownership,
  members: Members,
  code: CodeIndex,
  patterns: NamePatterns,
): Tracer {
  const { build, fixedPoint } = analysis;
  const { hierarchy, discoveries } = build;
  const models = new ModelIndex(
    TEXT_MODELS,
    CONTAINER_MODELS,
    propertiesModels(build, ownership),
    reflectionModels(build, members, patterns, ownership),
  );
  const modelOf = memoized((method: JavaMethod) => models.of(method) ?? containerModelOf(method));
  const instanceOf = memoized((type: JavaType) => plain(new Instance(type)));
  const settled = new Map<string | JavaField, { readonly depth: number; readonly values: readonly Traced[] }>();
  const answers = new Map<string, Traced<Value[]>[]>();
  let stepsLeft = 0;
  let nesting = 0;

  const enter = (body: Body, depth: number, args?: readonly Operand[]): Frame => ({
    body,
    depth,
    arguments: args,
    known: new Map(),
  });
  const evaluatorIn =
    (frame: Frame): Evaluate =>
    (variable) =>
      evaluate(variable, frame);
  const operandsOf = (variable: Variable, frame: Frame): Operand[] =>
    frame.body.ir.operands(variable).map((operand) => () => evaluate(operand, frame));

  function evaluate(variable: Variable, frame: Frame): readonly Traced[] {
    const known = frame.known.get(variable);
    if (known) return known;
    if (--stepsLeft < 0 || frame.depth > LIMITS.traceDepth || nesting > LIMITS.traceNesting) return UNKNOWN;
    frame.known.set(variable, UNKNOWN);
    nesting++;
    const values = bounded(unlessMalformed(() => follow(variable, frame)) ?? UNKNOWN);
    nesting--;
    stepsLeft -= values.length / VALUES_PER_STEP;
    frame.known.set(variable, values);
    return values;
  }

  function follow(variable: Variable, frame: Frame): readonly Traced[] {
    const { body } = frame;
    const { ir } = body;
    switch (ir.op(variable)) {
      case Op.Null:
        return [plain(null)];
      case Op.Number:
        return [plain(ir.immediate(variable))];
      case Op.String:
        return [plain(joinTexts([String(ir.literal(variable))]))];
      case Op.Class:
        return [body.classOf(variable) ?? []].flat().map(plain);
      case Op.Cast:
        return evaluate(ir.operand(variable, 0), frame);
      case Op.Phi:
        return inputsOf(body, variable).flatMap((input) => evaluate(input, frame));
      case Op.Parameter: {
        const index = ir.immediate(variable);
        if (frame.arguments) return frame.arguments[index]?.() ?? UNKNOWN;
        return once(`${body.method.id} ${index}`, frame, () => fromCallers(body.method, index, frame.depth + 1));
      }
      case Op.GetField:
      case Op.GetStatic:
        return fromField(body.fieldOf(variable), frame);
      case Op.Concat:
        return concatenated({ body, variable }, evaluatorIn(frame));
      case Op.NewArray:
        return newArray({ body, variable }, evaluatorIn(frame));
      case Op.LoadElement:
        return applied(ANY_ELEMENT, operandsOf(variable, frame), frame);
      case Op.New:
        return fromAllocation(variable, frame);
      case Op.Lambda:
        return [plain(closureOf(variable, frame))];
      default:
        return fromCall(variable, frame);
    }
  }

  function once(key: string | JavaField, { depth }: Frame, compute: () => readonly Traced[]): readonly Traced[] {
    const known = settled.get(key);
    if (known && known.depth <= depth) return known.values;
    settled.set(key, { depth: 0, values: UNKNOWN });
    const hadFairShare = stepsLeft > LIMITS.traceSteps / 2;
    const values = bounded(compute());
    if (stepsLeft >= 0 || hadFairShare) settled.set(key, { depth, values });
    else settled.delete(key);
    return values;
  }

  /** Follows each item while there are steps left. */
  function fromEach<T>(items: readonly T[], valuesOf: (item: T) => readonly Traced[]): Traced[] {
    const values: Traced[] = [];
    for (const item of items) {
      if (--stepsLeft < 0) return [...values, ...UNKNOWN];
      values.push(...valuesOf(item));
    }
    return values;
  }

  function fromCallers(method: JavaMethod, index: number, depth: number): readonly Traced[] {
    if (index === 0 && !method.isStatic) return fewInstancesOf(method.owner)?.map(instanceOf) ?? UNKNOWN;
    const lambdas = code.lambdasOf(method);
    const sites = code.callersOf(method).filter((site) => site.method.owner.definition.generated !== 'lambda');
    if (sites.length + lambdas.length === 0) return UNKNOWN;
    return [
      ...fromEach(sites, (site) => through(site, method, argumentAt(site, index, depth))),
      ...fromEach(lambdas, (lambda) => through(siteOf(lambda), method, fromLambda(lambda, index, depth))),
    ];
  }

  function argumentAt(site: Site, index: number, depth: number): readonly Traced[] {
    const call = code.instructionAt(site);
    return (call && operandsOf(call.variable, enter(call.body, depth))[index]?.()) ?? UNKNOWN;
  }

  /** A parameter of a lambda's code is captured, or comes from a method of the JDK, or from a call of its interface. */
  function fromLambda({ body, variable }: Instruction, index: number, depth: number): readonly Traced[] {
    const frame = enter(body, depth);
    const lambda = body.lambdaOf(variable);
    if (!lambda) return UNKNOWN;
    const position = index - lambda.captured.length - (lambda.target.name === '<init>' ? 1 : 0);
    if (position < 0) return lambda.target.name === '<init>' ? UNKNOWN : operandsOf(variable, frame)[index]();
    const [user] = body.usersOf(variable);
    const callee = user === undefined ? undefined : body.targetOf(user);
    if (callee && ownership.ofType(callee.owner) === 'jdk') {
      const model = callbackModelOf(callee, position);
      if (model) return applied(model, operandsOf(user, frame), frame);
    }
    const sites = fixedPoint.calls
      .callsOf(lambda.implemented)
      .filter(({ method }) => ownership.ofType(method.owner) !== 'jdk');
    const passed = fromEach(sites.length > FEW ? [] : distinctSites(sites, ownership), (site) =>
      through(site, lambda.implemented, argumentAt(site, position + 1, depth)),
    );
    return ownership.ofType(lambda.implemented.owner) === 'jdk' || passed.length === 0
      ? [...passed, ...UNKNOWN]
      : passed;
  }

  function closureOf(variable: Variable, frame: Frame): Value {
    const lambda = frame.body.lambdaOf(variable);
    return lambda && new Closure(lambda.target, operandsOf(variable, frame));
  }

  function fromField(field: JavaField | undefined, frame: Frame): readonly Traced[] {
    if (!field) return [];
    const literal = field.isStatic ? constantValueOf(field.definition.attributes) : undefined;
    if (typeof literal === 'string' || typeof literal === 'number') return [plain(literal)];
    if (ownership.ofType(field.owner) === 'jdk')
      return [plain(primitiveClassOf(build, field) ?? localeConstant(field))];
    return once(field, frame, () => fromAccesses(field, frame.depth + 1));
  }

  function fromAccesses(field: JavaField, depth: number): readonly Traced[] {
    const type = hierarchy.findByDescriptor(field.descriptor);
    const isStore = ({ body: { ir }, variable }: Instruction): boolean =>
      [Op.PutField, Op.PutStatic].includes(ir.op(variable));
    const stores = code.accessesOf(field).filter(isStore);
    const loads = type && isContainer(type) ? code.accessesOf(field).filter((each) => !isStore(each)) : [];
    return [
      ...fromEach(stores, ({ body, variable }) => operandsOf(variable, enter(body, depth))[field.isStatic ? 0 : 1]()),
      ...fromEach(loads, (load) => insertionsInto(load, evaluatorIn(enter(load.body, depth)))),
      // Reflection may store into it too.
      ...(stores.length === 0 || (!field.isFinal && field.definition.attributes?.find('RuntimeVisibleAnnotations'))
        ? UNKNOWN
        : []),
    ];
  }

  function fromAllocation(variable: Variable, frame: Frame): readonly Traced[] {
    const { body } = frame;
    const type = body.classOf(variable);
    if (!type) return [];
    if (ownership.ofType(type) !== 'jdk') return [instanceOf(type)];
    if (isContainer(type))
      return [...holding([null]).map(plain), ...insertionsInto({ body, variable }, evaluatorIn(frame))];
    const call = body.usersOf(variable).find((user) => body.targetOf(user)?.name === '<init>');
    const initializer = call === undefined ? undefined : body.targetOf(call);
    const model = initializer && modelOf(initializer);
    return model && call !== undefined ? applied(model, operandsOf(call, frame).slice(1), frame) : [instanceOf(type)];
  }

  function fromCall(variable: Variable, frame: Frame): readonly Traced[] {
    const { body } = frame;
    const target = body.targetOf(variable);
    if (!target) return UNKNOWN;
    if (target.name === 'toString' && isOfBuilder(target)) return built({ body, variable }, evaluatorIn(frame));
    if (target.name === 'getClass' && target.arity === 1) return classesOf(body.ir.operand(variable, 0), frame);
    const args = operandsOf(variable, frame);
    if (body.ir.op(variable) !== Op.InvokeVirtual || !target.isVirtual || modelOf(target))
      return resultsOf(target, args, frame);
    const receivers = fewInstancesOf(target.owner);
    if (receivers?.every(({ definition }) => !definition.generated)) {
      const callees = unique(receivers.flatMap((receiver) => selectMethod(receiver, target) ?? []));
      return callees.flatMap((callee) => resultsOf(callee, args, frame));
    }
    return bounded(args[0]().map(({ value }) => plain(value))).flatMap(({ value }) =>
      called(value, target, args.slice(1), frame),
    );
  }

  /** The results of a method of a receiver that is known. */
  function called(
    receiver: Value,
    target: JavaMethod | undefined,
    args: readonly Operand[],
    frame: Frame,
  ): readonly Traced[] {
    if (receiver instanceof Closure) return resultsOf(receiver.target, [...receiver.captured, ...args], frame);
    const callee = target && receiver instanceof Instance ? selectMethod(receiver.type, target) : undefined;
    if (callee) return resultsOf(callee, [() => [plain(receiver)], ...args], frame);
    return receiver === null ? [] : UNKNOWN;
  }

  function resultsOf(
    method: JavaMethod,
    args: readonly Operand[] | undefined,
    frame: Pick<Frame, 'body' | 'depth'>,
  ): readonly Traced[] {
    const model = modelOf(method);
    if (model && args) return applied(model, args, enter(frame.body, frame.depth));
    if (method.name === '<init>') return [instanceOf(method.owner)];
    const body = ownership.ofType(method.owner) === 'jdk' ? undefined : code.bodyOf(method);
    if (!body || method.descriptor.endsWith('V')) return UNKNOWN;
    const entered = enter(body, frame.depth + 1, args);
    return body.all(Op.Return).flatMap((exit) => evaluate(body.ir.operand(exit, 0), entered));
  }

  function applied(model: Model, args: readonly Operand[], frame: Frame): readonly Traced[] {
    const columns = (model.uses?.map((index) => args[index]) ?? args).map((operand) => operand?.() ?? UNKNOWN);
    const context: ModelContext = {
      caller: frame.body.method,
      call(receiver, values, name) {
        const owners = name !== undefined && receiver instanceof Instance ? receiver.type.supertypes : [];
        const [target] = owners.flatMap((owner) => owner.method(name ?? '') ?? []);
        return called(
          receiver,
          target,
          values.map((value) => () => [plain(value)]),
          frame,
        ).map(({ value }) => value);
      },
    };
    return combinations(columns, LIMITS.tracedValues).flatMap((row) => {
      const isGuess = row.isGuess || model.isGuess?.(row.value);
      return model.results(row.value, context).map((value) => ({ value, passages: row.passages, isGuess }));
    });
  }

  /** The classes that the trace finds. Where it loses the object, those that the solver found. */
  function classesOf(object: Variable, frame: Frame): readonly Traced[] {
    const traced = evaluate(object, frame).filter(({ value }) => value !== null);
    const found = traced.flatMap((each) => (each.value instanceof Instance ? { ...each, value: each.value.type } : []));
    if (found.length === traced.length) return found;
    return [...found, ...(solvedTypesOf(object, frame.body)?.map(plain) ?? UNKNOWN)];
  }

  function solvedTypesOf(object: Variable, body: Body): readonly JavaType[] | undefined {
    const declared = body.declaredTypeOf(object);
    const few = declared && fewInstancesOf(declared);
    if (few || body.ir.op(object) !== Op.Parameter) return few;
    const passed = allOrNone(
      fixedPoint.calls.callersOf(body.method).map((call) => call.typesOf(body.ir.immediate(object))),
    );
    return passed?.length ? unique(passed.flat()).sort(byName) : undefined;
  }

  const fewInstancesOf = memoized((type: JavaType): readonly JavaType[] | undefined => {
    const instances = discoveries.instancesOf(type);
    return instances.length > 0 && instances.length <= FEW ? instances.toSorted(byName) : undefined;
  });

  function argumentsAt(site: Site, indices: readonly number[]): Traced<Value[]>[] {
    stepsLeft = ownership.ofType(site.method.owner) === 'prepared' ? LIMITS.preparedTraceSteps : LIMITS.traceSteps;
    const call = code.instructionAt(site);
    const args = call ? operandsOf(call.variable, enter(call.body, 0)) : [];
    return combinations(
      indices.map((index) => args[index]?.() ?? UNKNOWN),
      LIMITS.tracedValues,
    );
  }

  return {
    argumentsAt(site, indices) {
      const key = `${site.method.id} ${site.bci} ${indices}`;
      const rows = answers.get(key) ?? argumentsAt(site, indices);
      answers.set(key, rows);
      return rows;
    },
    resultsOf(method) {
      stepsLeft = LIMITS.traceSteps;
      const body = code.bodyOf(method);
      return body ? resultsOf(method, undefined, { body, depth: 0 }).map(({ value }) => value) : [undefined];
    },
  };
}

function through({ method, bci }: Site, callee: JavaMethod, values: readonly Traced[]): Traced[] {
  const passage: Passage = { method, bci, callee };
  return values.map((each) => ({ ...each, passages: [passage, ...each.passages] }));
}

/** With the phis among them opened, so that a loop which leaves a variable alone does not make it depend on itself. */
function inputsOf(body: Body, phi: Variable): Variable[] {
  const seen = new Set([phi]);
  for (const each of seen) if (body.ir.op(each) === Op.Phi) for (const input of body.inputsOf(each)) seen.add(input);
  return [...seen].filter((each) => body.ir.op(each) !== Op.Phi);
}

function byName(a: JavaType, b: JavaType): number {
  return compareText(a.name, b.name);
}
