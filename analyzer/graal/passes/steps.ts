import { Access } from '../../input/classfile/access.ts';
import { ClassFormatError, s2, u2 } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { ARRAY_ELEMENTS } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { contentOfLiteral } from '../../jvm/constants.ts';
import { type Links, Missing } from '../../jvm/links.ts';
import { selectSpecial } from '../../jvm/resolution.ts';
import type { JavaType } from '../../jvm/types.ts';
import { Test } from '../../pointsto/operations.ts';
import { calculate } from './arithmetic.ts';
import { dynamicConstant, invokeDynamic } from './call-sites.ts';
import type { Emitter } from './emitter.ts';
import type { Frame } from './frame.ts';
import type { Invocations } from './invocations.ts';
import { allocate, loadElement } from './objects.ts';
import { isOmittedAllocation } from './omissions.ts';
import { labelOf } from './switch-maps.ts';
import { anyReference, numberTerm, PRIMITIVE, type Term } from './term.ts';
import { Throws } from './throws.ts';
import { cast, test } from './type-tests.ts';

/** The types of the instructions that come in groups, such as `iload` to `aload` and `iaload` to `saload`. */
const GROUP_TYPES = 'IJFDLBCS';
/** The longest array whose elements are tracked for listeners. */
const MAX_TRACKED_LENGTH = 64;

export function popResult(opcode: Opcode, frame: Frame): Term {
  return opcode === Opcode.return ? PRIMITIVE : frame.popValue(GROUP_TYPES[opcode - Opcode.ireturn]);
}

/** The instructions of one method that do not end a block, each as its effect on a frame. */
export class Steps {
  private readonly emitter: Emitter;

  constructor(
    private readonly invocations: Invocations,
    private readonly code: Code,
    readonly links: Links,
  ) {
    this.emitter = invocations.emitter;
  }

  take(bci: number, frame: Frame): void {
    const { bytes } = this.code;
    const opcode: Opcode = bytes[bci];
    // A fifth of all instructions are these four.
    if (opcode >= Opcode.aload_0 && opcode <= Opcode.aload_3) {
      frame.push(frame.load(opcode - Opcode.aload_0));
      return;
    }
    this.emitter.moveTo(bci);
    if (opcode >= Opcode.getstatic) this.useObject(opcode, bci, frame);
    else if (opcode <= Opcode.ldc2_w) this.pushConstant(opcode, bci, frame);
    else if (opcode <= Opcode.aload) useLocal(opcode, bytes[bci + 1], frame);
    else if (opcode <= Opcode.aload_3)
      useLocal(Opcode.iload + ((opcode - Opcode.iload_0) >> 2), (opcode - Opcode.iload_0) & 3, frame);
    else if (opcode <= Opcode.saload) this.loadElement(GROUP_TYPES[opcode - Opcode.iaload], frame);
    else if (opcode <= Opcode.astore) useLocal(opcode, bytes[bci + 1], frame);
    else if (opcode <= Opcode.astore_3)
      useLocal(Opcode.istore + ((opcode - Opcode.istore_0) >> 2), (opcode - Opcode.istore_0) & 3, frame);
    else if (opcode <= Opcode.sastore) this.storeElement(GROUP_TYPES[opcode - Opcode.iastore], frame);
    else if (opcode <= Opcode.swap) shuffle(opcode, frame);
    else if (opcode === Opcode.iinc) useLocal(opcode, bytes[bci + 1], frame);
    else if (!calculate(opcode, frame)) this.emitter.cost++;
  }

  private pushConstant(opcode: Opcode, bci: number, frame: Frame): void {
    const { bytes } = this.code;
    if (opcode === Opcode.nop) return;
    if (opcode === Opcode.aconst_null) frame.push(this.emitter.constant(null));
    else if (opcode <= Opcode.iconst_5) frame.push(numberTerm(opcode - Opcode.iconst_0));
    else if (opcode <= Opcode.lconst_1) frame.pushValue(numberTerm(opcode - Opcode.lconst_0), 'J');
    else if (opcode <= Opcode.dconst_1) frame.pushValue(PRIMITIVE, opcode <= Opcode.fconst_2 ? 'F' : 'D');
    else if (opcode === Opcode.bipush) frame.push(numberTerm((bytes[bci + 1] << 24) >> 24));
    else if (opcode === Opcode.sipush) frame.push(numberTerm(s2(bytes, bci + 1)));
    else if (opcode === Opcode.ldc) frame.push(this.pooled(bytes[bci + 1]));
    else frame.pushValue(this.pooled(u2(bytes, bci + 1)), opcode === Opcode.ldc2_w ? 'J' : 'I');
  }

  private pooled(index: number): Term {
    const { emitter, links } = this;
    const { pool } = links.context;
    switch (pool.tagAt(index)) {
      case Tag.Float:
      case Tag.Double:
        return PRIMITIVE;
      case Tag.Class: {
        const type = links.type(index);
        return type instanceof Missing ? emitter.halt(type) : emitter.constant(type);
      }
      case Tag.MethodHandle:
      case Tag.MethodType:
      case Tag.Dynamic:
        return dynamicConstant(this.invocations, links, index);
      default:
        return emitter.oneOf([contentOfLiteral(pool.literal(index))]);
    }
  }

  private loadElement(type: string, frame: Frame): void {
    const { emitter } = this;
    const index = frame.pop().constant;
    const array = this.dereference(frame.pop(), frame);
    const table = array.origin?.kind === 'switch-map' && array.origin.field;
    const label = table && typeof index === 'number' ? labelOf(emitter, this.links.hierarchy, table, index) : undefined;
    if (label !== undefined) frame.push(numberTerm(label));
    else {
      emitter.spendAll();
      frame.pushValue(type === 'L' ? loadElement(emitter, array) : PRIMITIVE, type);
    }
  }

  private storeElement(type: string, frame: Frame): void {
    const value = frame.popValue(type);
    const index = frame.pop().constant;
    const { origin } = this.dereference(frame.pop(), frame);
    if (origin?.kind !== 'array') this.emitter.mayThrow(Throws.Check);
    if (!this.emitter.spendAll() || type !== 'L') return;
    if (value.constant !== undefined) this.emitter.operandOf(value);
    if (origin?.kind !== 'array') return;
    if (typeof index === 'number' && index in origin.elements) origin.elements[index] = value.constant;
    else origin.elements.fill(undefined);
  }

  private useObject(opcode: Opcode, bci: number, frame: Frame): void {
    const { bytes } = this.code;
    const { emitter } = this;
    const index = u2(bytes, bci + 1);
    if (mayWriteFields(opcode)) frame.forget();
    if (opcode <= Opcode.putfield) this.useField(opcode, index, frame);
    else if (opcode <= Opcode.invokeinterface) this.invoke(opcode, index, frame);
    else if (opcode === Opcode.invokedynamic) invokeDynamic(this.invocations, this.links, index, frame);
    else if (opcode === Opcode.wide) useLocal(bytes[bci + 1], u2(bytes, bci + 2), frame);
    else if (opcode === Opcode.newarray) this.newArray(this.primitiveType(bytes[bci + 1]), frame);
    else if (opcode === Opcode.arraylength) {
      const { origin } = this.dereference(frame.pop(), frame);
      if (origin?.kind !== 'array') emitter.cost++;
      frame.push(origin?.kind === 'array' ? numberTerm(origin.elements.length) : PRIMITIVE);
    } else if (opcode === Opcode.monitorenter || opcode === Opcode.monitorexit) {
      emitter.spendAll();
      this.dereference(frame.pop(), frame);
    } else this.useType(opcode, this.links.type(index), bci, frame);
  }

  private useType(opcode: Opcode, type: JavaType | Missing, bci: number, frame: Frame): void {
    const { bytes } = this.code;
    const { emitter } = this;
    if (type instanceof Missing) {
      if (opcode === Opcode.checkcast || opcode === Opcode.instanceof) this.testMissing(opcode, type, frame);
      else emitter.halt(type);
    } else if (opcode === Opcode.new) {
      const omitted = emitter.answers.omits && isOmittedAllocation(emitter, this.code, this.links, bci);
      frame.push(omitted ? anyReference() : allocate(emitter, type));
    } else if (opcode === Opcode.anewarray) this.newArray(type, frame);
    else if (opcode === Opcode.multianewarray) {
      for (let dimensions = bytes[bci + 3]; dimensions > 0; dimensions--) frame.pop();
      frame.push(allocate(emitter, type));
    } else if (opcode === Opcode.checkcast) {
      const value = frame.pop();
      frame.push(frame.refine(value, cast(emitter, value, type)));
    } else {
      const jumps = bytes[bci + 3] === Opcode.ifeq || bytes[bci + 3] === Opcode.ifne;
      frame.push(test(emitter, frame.pop(), type, !jumps));
    }
  }

  /** The JVM resolves the class only for a value that is not null. */
  private testMissing(opcode: Opcode, missing: Missing, frame: Frame): void {
    const { emitter } = this;
    emitter.spendAll();
    emitter.noteMissing(missing);
    emitter.mayThrow(Throws.Anything);
    emitter.await(frame.pop(), Test.Null);
    frame.push(emitter.constant(opcode === Opcode.checkcast ? null : 0));
  }

  private newArray(component: JavaType, frame: Frame): void {
    const length = frame.pop().constant;
    const array = allocate(this.emitter, this.links.hierarchy.arrayOf(component));
    if (typeof length === 'number' && length >= 0 && length <= MAX_TRACKED_LENGTH && !component.isPrimitive) {
      array.origin = { kind: 'array', elements: new Array(length).fill(undefined) };
    }
    frame.push(array);
  }

  private primitiveType(code: number): JavaType {
    if (!(code in ARRAY_ELEMENTS)) throw new ClassFormatError(`it makes an array of the unknown type ${code}`);
    return this.links.hierarchy.get(ARRAY_ELEMENTS[code]);
  }

  private useField(opcode: Opcode, index: number, frame: Frame): void {
    const { emitter } = this;
    const field = this.links.field(index);
    if (field instanceof Missing) emitter.halt(field);
    else if (field.isStatic !== opcode <= Opcode.putstatic) emitter.halt(new Missing(`${field}`));
    else {
      const stores = opcode === Opcode.putstatic || opcode === Opcode.putfield;
      const value = stores ? frame.popValue(field.descriptor) : undefined;
      const object = field.isStatic ? undefined : this.dereference(frame.pop(), frame);
      if (emitter.halted) return;
      if (value) this.invocations.write(field, value, object);
      const held = value ?? frame.recall(field, object) ?? this.invocations.read(field, object);
      if (!value) frame.pushValue(held, field.descriptor);
      if (field.flags & Access.Volatile || emitter.answers.getterOf(field)) frame.forget();
      else if (value || held.constant === undefined) frame.remember(field, object, held);
    }
  }

  private invoke(opcode: Opcode, index: number, frame: Frame): void {
    const { emitter } = this;
    const link = this.links.call(index);
    if (link instanceof Missing) emitter.halt(link);
    else if (link.method.isStatic !== (opcode === Opcode.invokestatic)) emitter.halt(new Missing(`${link.method}`));
    else {
      const { method, parts } = link;
      const args = frame.popArguments(parts, !method.isStatic);
      if (!method.isStatic) args[0] = this.dereference(args[0], frame);
      const isSpecial = opcode === Opcode.invokespecial;
      const target = isSpecial ? selectSpecial(emitter.method.owner, method) : method;
      const returns = parts[parts.length - 1];
      frame.pushValue(this.invocations.invoke(target, !isSpecial && !link.isBound, args, returns), returns);
    }
  }

  private dereference(term: Term, frame: Frame): Term {
    return term.nonNull ? term : frame.refine(term, this.emitter.dereference(term));
  }
}

/** A call can, and under a lock so can another thread. */
function mayWriteFields(opcode: Opcode): boolean {
  return (opcode >= Opcode.invokevirtual && opcode <= Opcode.invokedynamic) || opcode === Opcode.monitorenter;
}

function useLocal(opcode: Opcode, index: number, frame: Frame): void {
  if (opcode === Opcode.iinc) frame.store(index, PRIMITIVE);
  else if (opcode <= Opcode.aload) frame.pushValue(frame.load(index), GROUP_TYPES[opcode - Opcode.iload]);
  else frame.store(index, frame.popValue(GROUP_TYPES[opcode - Opcode.istore]));
}

function shuffle(opcode: Opcode, frame: Frame): void {
  if (opcode === Opcode.dup) {
    const top = frame.pop();
    frame.push(top);
    frame.push(top);
  } else if (opcode <= Opcode.pop2) frame.popValue(opcode === Opcode.pop ? 'I' : 'J');
  else if (opcode <= Opcode.dup_x2) frame.duplicate(1, opcode - Opcode.dup);
  else if (opcode <= Opcode.dup2_x2) frame.duplicate(2, opcode - Opcode.dup2);
  else {
    frame.duplicate(1, 1);
    frame.pop();
  }
}
