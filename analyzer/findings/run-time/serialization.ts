/**
 * The classes that go through an object stream: those that flow into a write or that a read is cast to, and then their
 * superclasses, the contents of their fields and collections, and the stand-ins that `writeReplace` makes.
 */

import { allOrNone } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { LIMITS } from '../../../model/limits.ts';
import { compareText } from '../../../model/names.ts';
import { isAllocation, Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
import { atMost, type Demand, type DemandSource, type Need } from '../demands/demand.ts';
import { Form, type Node } from '../flow/node.ts';
import type { Hit } from '../flow/search.ts';
import { classesAt, classesUnder, createSearch, flowGraphOf } from '../flow/sources.ts';
import { type Inspection, perInspection, type Rule } from '../inspection.ts';
import { type Call, callsTo, demandOf, originAt, uncertainty } from '../lookups.ts';
import { siteOf } from '../values/code-index.ts';
import { allocationsIn, hooksOf, serialFieldsOf, serialFormOf } from './serial-form.ts';

const ID = 'unregistered-serialization';
const WRITES = [
  'java.io.ObjectOutputStream#writeObject',
  'java.io.ObjectOutputStream#writeUnshared',
  'java.io.ObjectOutput#writeObject',
];
const READS = ['java.io.ObjectInputStream#readObject()', 'java.io.ObjectInputStream#readUnshared'];

export function serializationDemands(inspection: Inspection): DemandSource {
  return { start: () => streamsOf(inspection).demands, consequencesOf: streamsOf(inspection).consequencesOf };
}

export const unknownSerialization: Rule = (inspection) => streamsOf(inspection).notes;

const streamsOf = perInspection((inspection) => {
  const { build, code, ownership, fixedPoint } = inspection;
  const isInJdk = (type: JavaType): boolean => ownership.ofType(type) === 'jdk';
  const isOwnWriter = callsTo(inspection, WRITES).every(({ method }) => ownership.ofType(method.owner) === 'own');
  const search = createSearch(inspection, { mostSteps: isOwnWriter ? LIMITS.ownFlowSteps : LIMITS.preparedFlowSteps });

  /** What the application's code lets flow into these nodes. Each hit is found once, for the first that asks. */
  function flowingInto(nodes: readonly Node[], cause: Demand): Demand[] {
    const hits: Hit[] = [];
    for (let next = nodes; next.length > 0; ) {
      for (const node of next) search.start(node, Form.Instance, 1);
      const found = search.run();
      hits.push(...found);
      next = found.flatMap(keptArgumentsOf);
    }
    const isTelling = !(isOwnWriter && search.isExhausted);
    return hits
      .filter(({ body }) => isTelling && ownership.ofType(body.method.owner) === 'own')
      .flatMap((hit) => {
        const origin = cause.origin.standing === 'own' ? cause.origin : originAt(inspection, siteOf(hit));
        return needsAt(hit).map((need) => ({ ...cause, need, origin, likelihood: atMost(cause.likelihood, 'likely') }));
      });
  }

  /** An object of the JDK may keep what its constructor is given, as an exception keeps its cause. */
  function keptArgumentsOf({ body, variable }: Hit): Node[] {
    const type = body.ir.op(variable) === Op.New ? body.classOf(variable) : undefined;
    if (!type || !isInJdk(type) || ownership.ofType(body.method.owner) !== 'own') return [];
    return body
      .usersOf(variable)
      .filter((user) => body.targetOf(user)?.name === '<init>' && body.ir.operand(user, 0) === variable)
      .flatMap((call) => body.ir.operands(call).slice(1))
      .map((argument) => flowGraphOf(inspection).variable(body, argument));
  }

  function needsAt(hit: Hit): Need[] {
    const { body, variable } = hit;
    if (isAllocation(body.ir.op(variable)))
      return needsOf([build.hierarchy.find(body.ir.typeName(variable)) ?? []].flat());
    if (body.ir.op(variable) === Op.Lambda) {
      const interfaces =
        allOrNone(body.lambdaOf(variable)?.interfaces.map((name) => build.hierarchy.find(name)) ?? []) ?? [];
      return interfaces.some(isSerializable)
        ? [{ kind: 'lambda-serialization', host: body.method.owner, interfaces: interfaces.slice(0, 1) }]
        : [];
    }
    const factory = body.targetOf(variable);
    const declared = body.declaredTypeOf(variable);
    const made =
      factory?.isStatic && isInJdk(factory.owner) && declared?.superclass && !declared.isConcrete
        ? allocationsIn(code, factory).filter((type) => type.isSubtypeOf(declared))
        : [];
    return needsOf([...classesAt(inspection, hit), ...made].flatMap((type) => (type?.isConcrete ? type : [])));
  }

  function writtenAt(call: Call): Demand[] {
    const cause = demandOf(inspection, { call, values: [], origin: call }, { kind: 'class', type: call.target.owner });
    // In an inlined method, each copy of the call has its own types.
    const copies = fixedPoint.calls
      .callsOf(call.target)
      .filter(({ method, bci }) => method === call.method && bci === call.bci);
    const solved =
      ownership.ofType(call.method.owner) === 'own' ? (allOrNone(copies.map((copy) => copy.typesOf(1))) ?? []) : [];
    const instruction = mayWriteOwnObjects(inspection, call) ? code.instructionAt(call) : undefined;
    const flowing = flowingInto(instruction ? [flowGraphOf(inspection).operand(instruction, 1)] : [], cause);
    return [
      ...needsOf(solved.flat().sort((a, b) => compareText(a.name, b.name))).map((need) => ({ ...cause, need })),
      ...flowing,
    ];
  }

  function readAt(call: Call): Demand[] {
    const instruction = ownership.ofType(call.method.owner) === 'own' ? code.instructionAt(call) : undefined;
    if (!instruction) return [];
    const { body, variable } = instruction;
    const casts = body.usersOf(variable).filter((user) => body.ir.op(user) === Op.Cast);
    const types = casts.flatMap((cast) => body.classOf(cast) ?? []).flatMap((type) => classesUnder(inspection, type));
    return needsOf(types.filter(({ isConcrete }) => isConcrete)).map((need) =>
      demandOf(inspection, { call, values: [], origin: call, isGuess: types.length > 1 }, need),
    );
  }

  /** A lambda is written as a `SerializedLambda`, and a method of its host class makes it again. */
  function serializedFormOf(host: JavaType): Need[] {
    const member = host.method('$deserializeLambda$');
    const form = needsOf(
      ['java.lang.invoke.SerializedLambda', 'java.lang.Object[]'].map((name) => build.hierarchy.get(name)),
    );
    return member ? [...form, { kind: 'access', member }] : form;
  }

  function consequencesOf(cause: Demand): Demand[] {
    if (cause.need.kind === 'lambda-serialization')
      return serializedFormOf(cause.need.host).map((need) => ({ ...cause, need }));
    if (cause.need.kind !== 'serialization') return [];
    const { type } = cause.need;
    const fields = serialFieldsOf(type);
    const hooks = hooksOf(type);
    const { sure, held } = serialFormOf(inspection, type);
    const graph = flowGraphOf(inspection);
    const written = callsTo(inspection, WRITES)
      .filter(({ method }) => hooks.includes(method))
      .flatMap((call) => code.instructionAt(call) ?? []);
    const contents = isInJdk(type)
      ? []
      : [...fields.map(graph.field), ...written.map((call) => graph.operand(call, 1))];
    return [
      ...needsOf(sure).map((need) => ({ ...cause, need })),
      ...needsOf(held).map((need) => ({
        ...cause,
        need,
        likelihood: atMost(cause.likelihood, isInJdk(type) ? 'possible' : 'likely'),
      })),
      ...flowingInto(contents, cause),
    ];
  }

  const demands: Demand[] = [];
  const notes: Finding[] = [];
  for (const [targets, demandsAt] of [
    [WRITES, writtenAt],
    [READS, readAt],
  ] as const) {
    for (const call of callsTo(inspection, targets)) {
      if (hooksOf(call.method.owner).includes(call.method) && isSerializable(call.method.owner)) continue;
      const found = demandsAt(call);
      demands.push(...found);
      if (found.length === 0)
        notes.push(...uncertainty(inspection, call, ID, 'the classes are only known at run time'));
    }
  }
  return { demands, notes, consequencesOf };
});

/** Many libraries have a write in reach that no program uses, and the search through them is long. */
function mayWriteOwnObjects({ code, ownership, ownClasses }: Inspection, call: Call): boolean {
  const isMeantForStreams = (type: JavaType): boolean =>
    type.method('$deserializeLambda$') !== undefined || type.interfaces.some(isSerializable);
  return (
    ownClasses.some(isMeantForStreams) ||
    [call, ...code.callersOf(call.method)].some(({ method }) => ownership.ofType(method.owner) === 'own')
  );
}

function isSerializable({ supertypes }: JavaType): boolean {
  return supertypes.some(({ name }) => name === 'java.io.Serializable');
}

/** Even a string, which has a form of its own in the stream, is looked up as a serializable class first. */
function needsOf(types: readonly JavaType[]): Need[] {
  return types
    .filter((type) => isSerializable(type) && !type.definition.generated)
    .map((type) => ({ kind: 'serialization', type }));
}
