import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import type { JavaField, JavaMethod } from '../../jvm/types.ts';
import { anyReference, numberTerm, PRIMITIVE, type Term } from './term.ts';

/** After the JVM's locals: the id, the object and the value of the field that was last accessed. */
const MEMO_SLOTS = 3;

/** The locals, then the operand stack, slot for slot as on the JVM. */
export class Frame {
  constructor(
    readonly slots: (Term | undefined)[],
    readonly localCount: number,
  ) {}

  static atEntry(method: JavaMethod, maxLocals: number, parameters: readonly Term[]): Frame {
    const frame = new Frame([], maxLocals + MEMO_SLOTS);
    const { parts } = method;
    const first = method.isStatic ? 0 : 1;
    for (let i = 0; i < parameters.length; i++) frame.pushValue(parameters[i], i < first ? 'L' : parts[i - first]);
    if (frame.slots.length > maxLocals) throw new ClassFormatError('it has fewer locals than parameters');
    while (frame.slots.length < frame.localCount) frame.slots.push(undefined);
    return frame;
  }

  /** With the same locals, and only an exception on its stack. */
  catching(exception: Term): Frame {
    const frame = new Frame(this.slots.slice(0, this.localCount), this.localCount);
    frame.forget();
    frame.push(exception);
    return frame;
  }

  copy(): Frame {
    return new Frame(this.slots.slice(), this.localCount);
  }

  /** A local has no term where a subroutine's callers disagree on it. */
  load(index: number): Term {
    if (index >= this.localCount) throw noLocal(index);
    return this.slots[index] ?? anyReference();
  }

  store(index: number, term: Term): void {
    if (index >= this.localCount) throw noLocal(index);
    this.slots[index] = term;
  }

  push(term: Term): void {
    this.slots.push(term);
  }

  pop(): Term {
    const term = this.slots.length > this.localCount ? this.slots.pop() : undefined;
    if (!term) throw new ClassFormatError('its operand stack underflows');
    return term;
  }

  pushValue(term: Term, descriptor: string): void {
    if (descriptor === 'J' || descriptor === 'D') this.slots.push(term, PRIMITIVE);
    else if (descriptor !== 'V') this.slots.push(term);
  }

  popValue(descriptor: string): Term {
    if (descriptor === 'J' || descriptor === 'D') this.pop();
    return this.pop();
  }

  /** `parts` are as `JavaMethod.parts`. */
  popArguments(parts: readonly string[], hasReceiver: boolean): Term[] {
    const first = hasReceiver ? 1 : 0;
    const args = new Array<Term>(first + parts.length - 1);
    for (let i = args.length - 1; i >= 0; i--) args[i] = i < first ? this.pop() : this.popValue(parts[i - first]);
    return args;
  }

  /** Copies the top `count` slots to `depth` slots below them, as the `dup` instructions do. */
  duplicate(count: number, depth: number): void {
    const at = this.slots.length - count - depth;
    if (at < this.localCount) throw new ClassFormatError('its operand stack underflows');
    this.slots.splice(at, 0, ...this.slots.slice(-count));
  }

  /** Until it is forgotten, another load gives the same term. It lies in slots, so that tests refine it and paths merge it. */
  remember(field: JavaField, object: Term | undefined, value: Term): void {
    const { slots, localCount } = this;
    slots[localCount - 3] = numberTerm(field.id);
    slots[localCount - 2] = object;
    slots[localCount - 1] = value;
  }

  recall(field: JavaField, object: Term | undefined): Term | undefined {
    const { slots, localCount } = this;
    const isSame = slots[localCount - 3]?.constant === field.id && slots[localCount - 2]?.base === object?.base;
    return isSame ? slots[localCount - 1] : undefined;
  }

  forget(): void {
    const { slots, localCount } = this;
    slots[localCount - 3] = slots[localCount - 2] = slots[localCount - 1] = undefined;
  }

  /** What is learnt about a value holds for every slot that has it. */
  refine(term: Term, refined: Term): Term {
    const { slots } = this;
    if (refined === term || term === PRIMITIVE) return refined;
    for (let i = 0; i < slots.length; i++) if (slots[i]?.base === term.base) slots[i] = refined;
    return refined;
  }
}

function noLocal(index: number): ClassFormatError {
  return new ClassFormatError(`it has no local ${index}`);
}
