/**
 * Lets a switch on a constant of an enum fold. javac looks the ordinal up in a table, which a synthetic class fills
 * with `TABLE[Enum.CONSTANT.ordinal()] = label`. Stands for `EnumSwitchPlugin`, which makes that table a constant.
 */
import { Op } from '../../ir/instructions.ts';
import type { Value } from '../../ir/method-ir.ts';
import { isHeapObject, soleConstant } from '../../jvm/constants.ts';
import { JavaField } from '../../jvm/types.ts';
import { numberValue } from '../../pointsto/translation/abstract-value.ts';
import { isLinkedIR } from '../../pointsto/translation/bodies.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';

export function enumSwitch(emitter: Emitter): Pass {
  return {
    foldElementLoad({ origin }, { constant: ordinal }) {
      const isTable = origin?.kind === 'static' && origin.field.name.startsWith('$SwitchMap$');
      const label = isTable && typeof ordinal === 'number' ? labelOf(emitter, origin.field, ordinal) : undefined;
      return label === undefined ? undefined : numberValue(label);
    },
  };
}

/** 0 for a constant that has no case. Undefined when an ordinal is not known. */
function labelOf(emitter: Emitter, table: JavaField, ordinal: number): number | undefined {
  const initializer = table.owner.method('<clinit>');
  const body = initializer && emitter.bodyOf(initializer);
  if (!isLinkedIR(body)) return undefined;
  const { ir, links } = body;
  const staticFieldOf = (value: Value): unknown => ir.op(value) === Op.GetStatic && links.field(ir.immediate(value));
  for (let store = 0; store < ir.valueCount; store++) {
    if (ir.op(store) !== Op.StoreElement) continue;
    const [array, index, label] = ir.operands(store);
    if (staticFieldOf(array) !== table) continue;
    const member = ir.op(index) === Op.InvokeVirtual && staticFieldOf(ir.operand(index, 0));
    const known = member instanceof JavaField ? ordinalOf(emitter, member) : undefined;
    if (known === undefined || ir.op(label) !== Op.Number) return undefined;
    if (known === ordinal) return ir.immediate(label);
  }
  return 0;
}

function ordinalOf({ answers, hierarchy }: Emitter, member: JavaField): number | undefined {
  const constant = answers.constantOf(member);
  const field = hierarchy.findField('java.lang.Enum#ordinal');
  const ordinal = field && constant && isHeapObject(constant) ? soleConstant(constant.contentsOf(field)) : undefined;
  return typeof ordinal === 'number' ? ordinal : undefined;
}
