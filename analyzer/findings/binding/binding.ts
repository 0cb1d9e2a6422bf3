/**
 * Binding: a class or an instance comes to code that reflects on classes which it does not know. The
 * members that such code can use are needed, and so are those of the classes that the members and annotations name.
 * It follows from the reflective calls that each library makes. Only `binding-apis.ts` knows any by name.
 */
import { append } from '../../../model/collections.ts';
import { LIMITS } from '../../../model/limits.ts';
import { JavaField, JavaMethod, type JavaType } from '../../jvm/types.ts';
import { atMost, type Demand, type DemandSource } from '../demands/demand.ts';
import { Form, type Node } from '../flow/node.ts';
import type { Hit, SearchOptions } from '../flow/search.ts';
import { classesAt, createSearch, flowGraphOf, nameIndexAt } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import { isAccessor, type Member } from '../members.ts';
import type { Binder, Binding } from './bound-class.ts';
import { boundAsBoxes, boundAsValue, boundByAnnotations, boundByName } from './entries.ts';
import { needsOfBinding } from './needs.ts';
import { reflectorsOf } from './reflectors.ts';
import { isProperty, relatedBindings } from './related.ts';
import { membersUsed } from './used-members.ts';
import { INHERITED, STRUCTURAL, Use } from './uses.ts';

/** One source for each JAR that reflects. */
export function bindingDemands(inspection: Inspection): DemandSource[] {
  return reflectorsOf(inspection).map((reflector) => demandsOfReflector({ inspection, reflector }));
}

function demandsOfReflector(binder: Binder): DemandSource {
  const { inspection, reflector } = binder;
  const { source, accessor, sinks } = reflector;
  const by = `Reflection in ${source.name}`;
  // An array is made of a class that is given as such. From an object it is only copied.
  const search = createSearch(inspection, { ...limitsOf(binder), usesOfInstances: ~Use.Array });
  const bound = new Map<JavaType, Binding[]>();
  const queue: Binding[] = [];
  let usesOfUnknownClasses = 0;

  function enqueue(given: Binding): void {
    // A use may get lost on the way, and a reflector that goes through some of a class's members tends to try all.
    const isWidened = given.role === 'data' && given.uses & STRUCTURAL;
    const binding = isWidened ? { ...given, uses: given.uses | (reflector.uses & INHERITED) } : given;
    const { type, uses } = binding;
    if (uses === 0 || bound.get(type)?.some((known) => covers(known, binding))) return;
    if (type.isPrimitive || type.definition.generated || type.missingClass) return;
    append(bound, type, binding);
    queue.push(binding);
  }

  function* bind(binding: Binding): Generator<Demand> {
    const { type, role, uses } = binding;
    const used = membersUsed(binder, binding);
    let origin: Demand['origin'] | undefined;
    for (const { need, likelihood } of needsOfBinding(binder, binding, used)) {
      origin ??= binding.origin();
      yield { need, likelihood: atMost(binding.likelihood, likelihood), origin, by, accessor };
    }
    for (const related of relatedBindings(binder, binding, used)) enqueue(related);
    if (role !== 'data' || !(uses & STRUCTURAL) || inspection.ownership.ofType(type) !== 'own') return;
    // A property that is declared as `Object` or as a collection holds whatever the code puts there.
    for (const contents of used.filter(isProperty).flatMap((member) => contentsOf(inspection, member) ?? []))
      search.start(contents, Form.Instance, uses & INHERITED);
  }

  function take(hit: Hit): void {
    const types = new Set(classesAt(inspection, hit));
    for (const type of types) if (type) boundAsValue(binder, hit, type).forEach(enqueue);
    if (!types.has(undefined)) return;
    // A class is loaded by a name that is not known. The name may be in a file, or be that of another `Class` value.
    usesOfUnknownClasses |= hit.uses;
    search.start(flowGraphOf(inspection).operand(hit, nameIndexAt(hit)), Form.Name, hit.uses);
  }

  /** Binds these classes, and all that they and the search lead to. */
  function* bindAll(bindings: readonly Binding[]): Generator<Demand> {
    bindings.forEach(enqueue);
    let hits: Hit[];
    do {
      for (const binding of queue) yield* bind(binding);
      queue.length = 0;
      hits = search.run();
      hits.forEach(take);
    } while (hits.length > 0);
  }

  /** Code that looks for properties in the class of any object also finds those of a proxy. */
  function accessorsOfProxy({ origin }: Demand, interfaces: readonly JavaType[]): Demand[] {
    return interfaces
      .flatMap((type) => bound.get(type) ?? [])
      .filter(({ role }) => role === 'data')
      .flatMap((binding) => membersUsed(binder, binding).filter((each) => each instanceof JavaMethod))
      .filter(isAccessor)
      .map((member) => ({ need: { kind: 'proxy-access', interfaces, member }, likelihood: 'possible', origin, by }));
  }

  return {
    *start() {
      for (const { node, form, use } of sinks) search.start(node, form, use);
      yield* bindAll(boundAsBoxes(binder));
      if (!reflector.isKnownByApi) yield* bindAll(boundByAnnotations(binder));
    },
    consequencesOf(demand) {
      if (demand.need.kind === 'proxy') return accessorsOfProxy(demand, demand.need.interfaces);
      const bindings = usesOfUnknownClasses === 0 ? [] : boundByName(binder, demand, usesOfUnknownClasses);
      return bindings.length > 0 ? bindAll(bindings) : [];
    },
  };
}

/**
 * A search from the application's own reflection that goes on and on has met most of its objects, and tells none apart.
 * One from a prepared library is soon lost in the others, which have the metadata for what they hand to it.
 */
function limitsOf({ inspection: { ownership }, reflector }: Binder): SearchOptions {
  if (reflector.isKnownByApi)
    return { foreign: { includes: (type) => ownership.ofType(type) !== 'own', mostSteps: 0 } };
  if (reflector.standing === 'own') return { mostSteps: LIMITS.ownFlowSteps };
  if (reflector.standing !== 'prepared') return {};
  const includes = (type: JavaType): boolean =>
    ownership.ofType(type) === 'prepared' && ownership.sourceOf(type) !== reflector.source;
  return { mostSteps: LIMITS.preparedFlowSteps, foreign: { includes, mostSteps: LIMITS.foreignFlowSteps } };
}

function covers(known: Binding, { role, uses, likelihood }: Binding): boolean {
  return (
    known.role === role && (known.uses | uses) === known.uses && atMost(known.likelihood, likelihood) === likelihood
  );
}

/** What is stored into a field, or what a getter returns. */
function contentsOf(inspection: Inspection, member: Member): Node | undefined {
  const graph = flowGraphOf(inspection);
  if (member instanceof JavaField) return graph.field(member);
  const body = member.arity === 1 && member.returnType.endsWith(';') ? inspection.code.bodyOf(member) : undefined;
  return body && graph.resultOf(body);
}
