/** Where the classes that a search looks for come from: literals, look-ups, allocations, and values whose type says enough. */
import { memoized } from '../../../model/collections.ts';
import { compareText } from '../../../model/names.ts';
import { Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
import { type Inspection, perInspection } from '../inspection.ts';
import { isClassLookup } from '../run-time/reflective-calls.ts';
import type { Instruction } from '../values/body.ts';
import { siteOf } from '../values/code-index.ts';
import { FlowGraph } from './graph.ts';
import { Form } from './node.ts';
import { type Hit, Search, type SearchOptions } from './search.ts';

/** A declared type with more instantiated classes says nothing about its values. */
const MOST_SUBTYPES = 32;

export const flowGraphOf = perInspection(
  ({ code, ownership, build }) => new FlowGraph(code, ownership, build.hierarchy),
);

export function createSearch(inspection: Inspection, options: SearchOptions): Search {
  const isSource = ({ body, variable }: Instruction, form: Form): boolean => {
    const op = body.ir.op(variable);
    if (form === Form.Name) return false;
    if (form === Form.Class) return op === Op.Class || nameIndexAt({ body, variable }) >= 0;
    const isReceiver = op === Op.Parameter && variable === 0 && !body.method.isStatic;
    // The application's objects may also be made by reflection or by the JDK, so there any typed value counts.
    return op === Op.New || isReceiver || inspection.ownership.ofType(body.method.owner) === 'own';
  };
  return new Search(flowGraphOf(inspection), isSource, options);
}

/** Has an undefined among them where the class is loaded by a name that is not known. */
export function classesAt(inspection: Inspection, hit: Hit): readonly (JavaType | undefined)[] {
  const { body, variable, form } = hit;
  if (form === Form.Class && nameIndexAt(hit) >= 0) {
    const names = inspection.tracer.argumentsAt(siteOf(hit), [nameIndexAt(hit)]);
    return names.flatMap(({ value: [name] }) => (name === null ? [] : inspection.patterns.classes(name)));
  }
  if (form === Form.Class || body.ir.op(variable) === Op.New) return [body.classOf(variable) ?? []].flat();
  const declared = body.declaredTypeOf(variable)?.element;
  return declared ? classesUnder(inspection, declared) : [];
}

/** The operand that is the name, if the instruction loads a class. Otherwise -1. */
export function nameIndexAt({ body, variable }: Instruction): number {
  const target = body.targetOf(variable);
  return target && isClassLookup(target) ? target.argumentTypes.indexOf('Ljava/lang/String;') : -1;
}

/** A declared type, and outside the JDK the instantiated classes that it can stand for. */
export function classesUnder(inspection: Inspection, declared: JavaType): readonly JavaType[] {
  return knownClassesUnder(inspection)(declared);
}

const knownClassesUnder = perInspection((inspection) =>
  memoized((declared: JavaType) => findClassesUnder(inspection, declared)),
);

function findClassesUnder({ build, ownership }: Inspection, declared: JavaType): JavaType[] {
  if (!declared.superclass) return [];
  const all = ownership.ofType(declared) === 'jdk' ? [] : build.discoveries.instancesOf(declared);
  const instances = all.length > MOST_SUBTYPES ? all.filter((type) => ownership.ofType(type) === 'own') : all;
  const subtypes = instances.filter((type) => type !== declared && !type.definition.generated);
  return [declared, ...subtypes.sort((a, b) => compareText(a.name, b.name))];
}
