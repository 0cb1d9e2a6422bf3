import { u2 } from '../input/classfile/byte-reader.ts';
import type { Code } from '../input/classfile/code.ts';
import { type Links, linksOf } from '../jvm/links.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { widthOf } from './layout.ts';
import { type Activation, APPROXIMATION_STEPS, type Machine } from './machine.ts';
import { Paths } from './paths.ts';
import { Stuck } from './signals.ts';
import { type JavaValue, SOME_NUMBER } from './values.ts';

/** The second half of a long or a double. */
const FILLER = SOME_NUMBER;

export type Instruction = (frame: StackFrame) => void;

/** One run of a method. */
export class StackFrame implements Activation {
  locals: JavaValue[] = [];
  stack: JavaValue[] = [];
  bci = 0;
  /** Where control goes after the current instruction. */
  next = 0;
  /** Set once it has met a branch that could go either way. */
  paths: Paths | undefined;
  readonly bytes: Uint8Array;
  readonly links: Links;
  readonly caller: Activation | undefined;
  readonly depth: number;
  readonly forks: boolean;

  constructor(
    readonly machine: Machine,
    readonly method: JavaMethod,
    readonly code: Code,
    args: readonly JavaValue[],
  ) {
    this.bytes = code.bytes;
    this.links = linksOf(machine.hierarchy, code.context);
    this.caller = machine.frame;
    this.depth = (this.caller?.depth ?? 0) + 1;
    this.forks = machine.forksIn(method);
    const receivers = method.isStatic ? 0 : 1;
    for (let index = 0; index < args.length; index++) {
      this.locals.push(args[index]);
      if (index >= receivers && widthOf(method.parts[index - receivers]) === 2) this.locals.push(FILLER);
    }
    while (this.locals.length < code.maxLocals) this.locals.push(FILLER);
  }

  /** The index into the constant pool that follows the opcode. */
  get operand(): number {
    return u2(this.bytes, this.bci + 1);
  }

  get operandType(): JavaType {
    return this.machine.resolved(this.links.type(this.operand));
  }

  /** The paths through the method, which exist from its first fork on. */
  forkedPaths(): Paths {
    if (!this.forks) throw new Stuck('it branches on an unknown value');
    this.paths ??= new Paths(this);
    return this.paths;
  }

  /** Lets control go to each of the targets. `prepare` may adjust the frame before a path goes to one of them. */
  fork(targets: readonly number[], prepare?: (target: number) => void): void {
    const [first, ...others] = [...new Set(targets)].sort((a, b) => a - b);
    for (const target of others) {
      prepare?.(target);
      this.forkedPaths().park(target);
    }
    prepare?.(first);
    this.machine.spend(APPROXIMATION_STEPS);
    this.next = first;
  }

  push(value: JavaValue, width = 1): void {
    if (width > 0) this.stack.push(value);
    if (width === 2) this.stack.push(FILLER);
  }

  pop(width = 1): JavaValue {
    if (width === 2) this.stack.pop();
    const value = this.stack.pop();
    if (value === undefined) throw new Stuck('its operand stack runs empty');
    return value;
  }

  /** `descriptors` has those of the parameters, then that of the result. */
  popArguments(descriptors: readonly string[], receivers: number): JavaValue[] {
    const args = new Array<JavaValue>(descriptors.length - 1 + receivers);
    for (let index = args.length - 1; index >= 0; index--) {
      args[index] = this.pop(index < receivers ? 1 : widthOf(descriptors[index - receivers]));
    }
    return args;
  }
}
