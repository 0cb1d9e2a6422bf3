/** The direct side effects of one method, read from its IR without regard to control flow. */
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { lambdaSiteAt } from '../../ir/call-sites.ts';
import { Op } from '../../ir/instructions.ts';
import { irOf } from '../../ir/ir-of.ts';
import { lambdaClass } from '../../ir/lambda-class.ts';
import type { MethodIR } from '../../ir/method-ir.ts';
import { CallLink, type Links, Missing } from '../../jvm/links.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';

export interface Effects {
  readonly instantiated: Set<JavaType>;
  readonly classLiterals: Set<JavaType>;
  readonly staticsRead: Set<JavaField>;
  readonly written: Set<JavaField>;
  /** The calls with one possible target. The body of a lambda counts as called where the lambda is made. */
  readonly directCalls: Set<JavaMethod>;
  readonly virtualCalls: Set<JavaMethod>;
  storesInArrays: boolean;
}

/** Damaged code has no effects. */
export function effectsOf(method: JavaMethod, code: Code, links: Links): Effects {
  const effects: Effects = {
    instantiated: new Set(),
    classLiterals: new Set(),
    staticsRead: new Set(),
    written: new Set(),
    directCalls: new Set(),
    virtualCalls: new Set(),
    storesInArrays: false,
  };
  unlessMalformed(() => {
    const ir = irOf(method, code);
    if (ir) collect(effects, method, ir, links);
  });
  return effects;
}

function collect(effects: Effects, method: JavaMethod, ir: MethodIR, links: Links): void {
  const { hierarchy } = links;

  function addCall(link: CallLink | Missing, isVirtual: boolean): void {
    if (link instanceof Missing) return;
    (isVirtual && !link.isBound ? effects.virtualCalls : effects.directCalls).add(link.method);
  }

  for (let value = 0; value < ir.valueCount; value++) {
    const op = ir.op(value);
    const index = ir.immediate(value);
    switch (op) {
      case Op.StoreElement:
        effects.storesInArrays = true;
        break;
      case Op.New:
      case Op.NewMultiArray:
        addResolved(effects.instantiated, links.type(index));
        break;
      case Op.NewArray:
      case Op.NewPrimitiveArray:
        addResolved(effects.instantiated, hierarchy.find(ir.typeName(value)));
        break;
      case Op.Class:
        addResolved(effects.classLiterals, links.type(index));
        break;
      case Op.GetStatic:
        addResolved(effects.staticsRead, links.field(index));
        break;
      case Op.PutStatic:
      case Op.PutField:
        addResolved(effects.written, links.field(index));
        break;
      case Op.InvokeStatic:
      case Op.InvokeSpecial:
      case Op.InvokeVirtual:
        addCall(links.call(index), op === Op.InvokeVirtual);
        break;
      case Op.Lambda: {
        const body = links.call(lambdaSiteAt(links.context, index).implementation.member);
        addResolved(effects.instantiated, lambdaClass(links, method, index));
        addCall(body, true);
        if (body instanceof CallLink && body.method.name === '<init>') effects.instantiated.add(body.method.owner);
      }
    }
  }
}

function addResolved<T>(set: Set<T>, link: T | Missing | undefined): void {
  if (link !== undefined && !(link instanceof Missing)) set.add(link);
}
