/** Where the classes that a search looks for come from: literals, allocations, and values whose type says enough. */
import { compareText } from '../../../model/names.ts';
import { Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
import { type Inspection, perInspection } from '../inspection.ts';
import type { Instruction } from '../values/body.ts';
import { FlowGraph } from './graph.ts';
import { Form } from './node.ts';
import { type Hit, Search } from './search.ts';

/** A declared type with more instantiated classes says nothing about its values. */
const MOST_SUBTYPES = 32;

export const flowGraphOf = perInspection(
  ({ code, ownership, build }) => new FlowGraph(code, ownership, build.hierarchy),
);

export function createSearch(inspection: Inspection): Search {
  const isSource = ({ body, variable }: Instruction, form: Form): boolean => {
    const op = body.ir.op(variable);
    if (form !== Form.Instance) return op === (form === Form.Class ? Op.Class : Op.String);
    const isReceiver = op === Op.Parameter && variable === 0 && !body.method.isStatic;
    // The application's objects may also be made by reflection or by the JDK, so there any typed value counts.
    return op === Op.New || isReceiver || inspection.ownership.ofType(body.method.owner) === 'own';
  };
  return new Search(flowGraphOf(inspection), isSource);
}

export function classesAt(inspection: Inspection, { body, variable, form }: Hit): readonly JavaType[] {
  if (form === Form.Name) return inspection.patterns.classes(body.ir.literal(variable)?.toString()) ?? [];
  if (form === Form.Class || body.ir.op(variable) === Op.New) return [body.classOf(variable) ?? []].flat();
  const declared = body.declaredTypeOf(variable)?.element;
  return declared ? classesUnder(inspection, declared) : [];
}

/** A declared type, and outside the JDK the instantiated classes that it can stand for. */
export function classesUnder({ build, ownership }: Inspection, declared: JavaType): JavaType[] {
  if (!declared.superclass) return [];
  const all = ownership.ofType(declared) === 'jdk' ? [] : build.discoveries.instancesOf(declared);
  const instances = all.length > MOST_SUBTYPES ? all.filter((type) => ownership.ofType(type) === 'own') : all;
  const subtypes = instances.filter((type) => type !== declared && !type.definition.generated);
  return [declared, ...subtypes.sort((a, b) => compareText(a.name, b.name))];
}
