/**
 * To try to inline a method, the builder parses it and folds its constants. The classes that it meets on the way are
 * reachable, even if it then drops the code and control never reaches the call.
 */
import type { Reason } from '../../../../model/reason.ts';
import { IntList } from '../../../../model/tables.ts';
import { Access } from '../../../input/classfile/access.ts';
import { unlessMalformed } from '../../../input/classfile/byte-reader.ts';
import { isConstant, isInvoke, Op } from '../../../ir/instructions.ts';
import { CallLink } from '../../../jvm/links.ts';
import { JavaField, type JavaMethod, type JavaType } from '../../../jvm/types.ts';
import type { Fact } from '../../../pointsto/listener.ts';
import { isLinkedIR } from '../../../pointsto/translation/bodies.ts';
import type { Emitter } from '../../../pointsto/translation/emitter.ts';
import type { LinkedIR } from '../../../pointsto/translation/pass.ts';
import { fieldOwnersIn } from '../parsed-fields.ts';

const REFERENCE: Reason = { kind: 'reference' };

/** An attempt gives up at the second load that does not fold. */
const LOADS_TRIED = 2;

/** The callees that were parsed and not inlined whole. Nearly all are soon analysed themselves, and then add nothing. */
export class ParsedCallees {
  /** Triples of a callee, its caller and the bci of the call. */
  private readonly calls = new IntList();

  constructor(
    private readonly emitter: Emitter,
    private readonly reachesParsedFields: boolean,
  ) {}

  get count(): number {
    return this.calls.length;
  }

  truncate(count: number): void {
    this.calls.length = count;
  }

  add(callee: JavaMethod): void {
    const { calls, emitter } = this;
    if (emitter.nodes.isEntered(callee)) return;
    calls.push(callee.id);
    calls.push(emitter.root.id);
    calls.push(emitter.rootBci);
  }

  /** To drop a check for initialization, the builder tries to simulate the initializers, those of superclasses first. */
  addInitializerOf(type: JavaType): void {
    let first: JavaMethod | undefined;
    for (let each: JavaType | undefined = type; each; each = each.superclass) {
      if (!this.emitter.answers.isInitialized(each)) first = each.method('<clinit>') ?? first;
    }
    if (first) this.add(first);
  }

  takeFacts(): Fact[] {
    const { calls, emitter } = this;
    const { methods } = emitter.hierarchy;
    const facts: Fact[] = [];
    for (let at = 0; at < calls.length; at += 3) {
      const callee = methods[calls.data[at]];
      if (emitter.nodes.isEntered(callee)) continue;
      const premise = methods[calls.data[at + 1]];
      for (const type of this.classesMetIn(callee)) {
        facts.push({ kind: 'reachable', type, reason: REFERENCE, premise, bci: calls.data[at + 2] });
      }
    }
    calls.length = 0;
    return facts;
  }

  /** The attempt goes on into the first call, and so on, until it meets work that does not fold. */
  private classesMetIn(callee: JavaMethod): Set<JavaType> {
    const classes = new Set<JavaType>();
    const parsed = new Set([callee]);
    for (const method of parsed) {
      const body = this.emitter.bodyOf(method);
      if (method.flags & Access.Synchronized || !isLinkedIR(body)) continue;
      const next = unlessMalformed(() => {
        if (!this.reachesParsedFields) return parse(method, body, classes);
        for (const owner of fieldOwnersIn(body, 0, body.ir.valueCount)) classes.add(owner);
        return parse(method, body, new Set());
      });
      if (next) parsed.add(next);
    }
    return classes;
  }
}

/**
 * Adds the owners of each static final field that the code loads, and of the fields that it starts by loading. Returns
 * the callee of the call that follows those loads, if there is one and it is known.
 */
function parse({ isStatic }: JavaMethod, { ir, links }: LinkedIR, classes: Set<JavaType>): JavaMethod | undefined {
  let loadsLeft = LOADS_TRIED;
  let firstCallee: JavaMethod | undefined;
  for (let value = 0; value < ir.valueCount; value++) {
    const op = ir.op(value);
    const loadsOwnField = op === Op.GetField && !isStatic && ir.operand(value, 0) === 0 && loadsLeft > 0;
    const field = loadsOwnField || op === Op.GetStatic ? links.field(ir.immediate(value)) : undefined;
    if (field instanceof JavaField) {
      if ((field.isStatic && field.isFinal) || loadsLeft-- > 0) classes.add(field.owner);
    } else if (op !== Op.Parameter && !isConstant(op)) {
      // Any other receiver needs a null check, which ends the attempt.
      const isTried = op === Op.InvokeStatic || (isInvoke(op) && !isStatic && ir.operand(value, 0) === 0);
      const call = loadsLeft > 0 && isTried ? links.call(ir.immediate(value)) : undefined;
      if (call instanceof CallLink && (op !== Op.InvokeVirtual || call.isBound)) firstCallee = call.method;
      loadsLeft = 0;
    }
  }
  return firstCallee;
}
