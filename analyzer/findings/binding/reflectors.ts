/** The code that reflects on classes which it does not know, by JAR, and what it does with them. */
import { groupBy } from '../../../model/collections.ts';
import { compareText } from '../../../model/names.ts';
import type { Source } from '../../input/modules/program.ts';
import { JavaMethod, JavaType } from '../../jvm/types.ts';
import { Form, type Node } from '../flow/node.ts';
import { flowGraphOf } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import { type Call, callsTo, lookupsAt } from '../lookups.ts';
import type { OwnerKind } from '../ownership.ts';
import { openUsesOf } from '../run-time/reflection.ts';
import {
  ALLOCATIONS,
  INVOKE,
  LISTINGS,
  MEMBER_LOOKUPS,
  NEW_ARRAY,
  NEW_INSTANCE,
  PROXIES,
} from '../run-time/reflective-calls.ts';
import { classesIn, isKnownText, isList, type Value } from '../values/value.ts';
import { valuesBoundByFrameworks } from './binding-apis.ts';
import { STRUCTURAL, Use } from './uses.ts';

export interface Reflector {
  readonly source: Source;
  readonly standing: OwnerKind;
  /** The class of its first reflective call. */
  readonly accessor: JavaType;
  /** Its sinks are the user's calls of a framework, and not its own reflective calls. */
  readonly isKnownByApi?: true;
  /** All of its uses together. */
  uses: number;
  readonly sinks: { readonly node: Node; readonly form: Form; readonly use: Use }[];
  /** The members that it looks up: a name, and for a constructor its parameters as in `<init>(I)`. */
  readonly names: Set<string>;
  /** The lists of interfaces that it makes proxies for. One place in each is for the unknown class. */
  readonly proxies: (readonly (JavaType | undefined)[])[];
}

const BY_KIND = { method: Use.Methods, constructor: Use.Constructors, field: Use.Fields };

/** The methods of the JDK that reflect on a class themselves: the argument, its form, and the use. */
const IN_THE_JDK: readonly (readonly [string, number, Form, Use])[] = [
  ['java.beans.Introspector#getBeanInfo', 0, Form.Class, Use.Methods],
  ['java.beans.PropertyDescriptor#<init>(Ljava/lang/String;Ljava/lang/Class;', 2, Form.Class, Use.Methods],
  ['java.beans.XMLEncoder#writeObject', 1, Form.Instance, Use.Methods | Use.Constructors],
  ['java.beans.EventHandler#create', 1, Form.Instance, Use.Methods],
];

/** Sorted by the name of the JAR. */
export function reflectorsOf(inspection: Inspection): Reflector[] {
  return [...reflectorsInCode(inspection), ...reflectorsByApi(inspection)].sort(
    (a, b) => compareText(a.source.name, b.source.name) || a.source.index - b.source.index,
  );
}

function reflectorsByApi(inspection: Inspection): Reflector[] {
  const { ownership } = inspection;
  const bySource = groupBy(valuesBoundByFrameworks(inspection), ({ api }) => ownership.sourceOf(api));
  return [...bySource].flatMap(([source, values]): Reflector[] => {
    if (!source) return [];
    const sinks = values.map(({ node, form }) => ({ node, form, use: STRUCTURAL }));
    const standing = ownership.ofSource(source.index);
    const accessor = values[0].api;
    return [{ source, standing, accessor, isKnownByApi: true, uses: STRUCTURAL, sinks, names: new Set(), proxies: [] }];
  });
}

function reflectorsInCode(inspection: Inspection): Reflector[] {
  const { build, code, ownership } = inspection;
  const reflectors = new Map<Source, Reflector>();

  function add(owner: JavaType, node: () => Node | undefined, form: Form, use: Use): Reflector | undefined {
    const source = build.program.sourceOf(owner.name);
    const sink = source && node();
    if (!sink) return undefined;
    const reflector = reflectors.get(source) ?? {
      source,
      standing: ownership.ofSource(source.index),
      accessor: owner,
      uses: 0,
      sinks: [],
      names: new Set(),
      proxies: [],
    };
    reflectors.set(source, reflector);
    reflector.uses |= use;
    reflector.sinks.push({ node: sink, form, use });
    return reflector;
  }

  function addCall(call: Call, index: number, use: Use, form = Form.Class): Reflector | undefined {
    const instruction = code.instructionAt(call);
    return add(call.method.owner, () => instruction && flowGraphOf(inspection).operand(instruction, index), form, use);
  }

  const rowsAt = (call: Call, indices: readonly number[]): (readonly Value[])[] =>
    lookupsAt(inspection, call, indices).map(({ values }) => values);
  const isOpen = (call: Call, index: number): boolean =>
    rowsAt(call, [index]).some(([type]) => type !== null && !(type instanceof JavaType));
  const isOwn = ({ method }: Call): boolean => ownership.ofType(method.owner) === 'own';

  function addOpen(targets: readonly string[], index: number, use: Use): (Reflector | undefined)[] {
    return callsTo(inspection, targets)
      .filter((call) => isOpen(call, index))
      .map((call) => addCall(call, index, use));
  }

  // A library goes on from a list of members to their types and annotations, so there even a known class is bound.
  for (const { target, kind } of LISTINGS) {
    for (const call of callsTo(inspection, [target])) {
      if (!isOwn(call) || isOpen(call, 0) || openUsesOf(inspection).has(kind)) addCall(call, 0, BY_KIND[kind]);
    }
    const method = build.hierarchy.findMethod(target);
    for (const lambda of method ? code.lambdasOf(method) : []) {
      add(lambda.body.method.owner, () => flowGraphOf(inspection).lambdaArgument(lambda, 0), Form.Class, BY_KIND[kind]);
    }
  }
  for (const { targets, kind, indices } of MEMBER_LOOKUPS) {
    for (const call of callsTo(inspection, targets)) {
      const unknown = new Set<string | undefined>();
      for (const [type, ...args] of rowsAt(call, indices)) {
        const name = kind === 'constructor' ? constructorNameOf(args[0]) : isKnownText(args[0]) ? args[0] : undefined;
        const isTraced =
          type instanceof JavaType && (kind === 'constructor' || (typeof args[0] === 'string' && /\w/.test(args[0])));
        if (type !== null && (kind === 'constructor' || args[0] !== null) && !isTraced) unknown.add(name);
      }
      for (const name of unknown) {
        if (name === undefined) addCall(call, indices[0], BY_KIND[kind]);
        else
          addCall(call, indices[0], kind === 'constructor' ? Use.NamedConstructor : Use.NamedMember)?.names.add(name);
      }
    }
  }
  for (const reflector of addOpen([NEW_INSTANCE], 0, Use.NamedConstructor)) reflector?.names.add('<init>()');
  addOpen(ALLOCATIONS, 1, Use.Allocate);
  addOpen([NEW_ARRAY], 0, Use.Array);

  // Libraries that must run on any JVM reach `Unsafe` by reflection too.
  const allocates = ([method]: readonly Value[]): boolean =>
    method instanceof JavaMethod && ALLOCATIONS.includes(`${method.owner.name}#${method.name}`);
  for (const call of callsTo(inspection, [INVOKE]))
    if (rowsAt(call, [0]).some(allocates)) addCall(call, 2, Use.Allocate);

  for (const call of callsTo(inspection, PROXIES)) {
    const open = rowsAt(call, [1]).filter(([interfaces]) => !classesIn(interfaces));
    if (open.length > 0 || !isOwn(call))
      addCall(call, 1, Use.Proxy)?.proxies.push(...open.map(([interfaces]) => placesIn(interfaces)));
  }
  for (const [target, index, form, use] of IN_THE_JDK)
    for (const call of callsTo(inspection, [target])) addCall(call, index, use, form);

  return [...reflectors.values()];
}

function constructorNameOf(parameters: Value): string | undefined {
  const types = classesIn(parameters);
  return types && `<init>(${types.map(({ descriptor }) => descriptor).join('')})`;
}

/** A list that is not known at all is taken to be of one interface. */
function placesIn(interfaces: Value): (JavaType | undefined)[] {
  const places = isList(interfaces) ? interfaces.map((each) => (each instanceof JavaType ? each : undefined)) : [];
  return places.filter((each) => !each).length === 1 ? places : [undefined];
}
