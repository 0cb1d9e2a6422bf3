import type { Code } from '../../input/classfile/code.ts';
import {
  isConditional,
  jumpTarget,
  nextInstruction,
  readSwitch,
  switchTarget,
} from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { ANYTHING, Unknown } from '../../jvm/constants.ts';
import { Missing } from '../../jvm/links.ts';
import { Op, Test } from '../../pointsto/operations.ts';
import { type Block, ControlFlow } from './blocks.ts';
import { cascadeAt, isEqualityTest } from './cascades.ts';
import { assume, isNegation, OPAQUE, popCondition } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import { Frame } from './frame.ts';
import type { Invocations } from './invocations.ts';
import type { LiveCode } from './live-code.ts';
import { storedLocal } from './loops.ts';
import { slotsAt } from './merges.ts';
import { settleElementLoads } from './objects.ts';
import type { LinkedCode } from './plans.ts';
import { shortCircuitAt } from './short-circuits.ts';
import { popResult, Steps } from './steps.ts';
import { PRIMITIVE, type Term } from './term.ts';
import { catches, Throws, thrownBy } from './throws.ts';

/** Decodes a method's blocks, skipping those that only a folded jump leads to. */
export class MethodBody {
  private readonly emitter: Emitter;
  private readonly code: Code;
  private readonly flow: ControlFlow;
  private readonly steps: Steps;
  /** The first block in the order that may still need decoding. */
  private cursor = 0;
  /** The jumps that are part of a switch or of a calculation, and so do not wait for their conditions. */
  private readonly absorbed: number[] = [];
  /** The ways into handlers that are open as soon as the method is entered. */
  private readonly unconditional: number[] = [];

  constructor(
    invocations: Invocations,
    { code, links }: LinkedCode,
    private readonly liveCode: LiveCode,
    private readonly onReturn: (value: Term) => void,
  ) {
    this.emitter = invocations.emitter;
    this.code = code;
    this.flow = new ControlFlow(code);
    this.steps = new Steps(invocations, code, links);
  }

  decode(parameters: readonly Term[]): void {
    const { root, operations } = this.emitter;
    const { blocks } = this.flow;
    const entry = Frame.atEntry(root, this.code.maxLocals, parameters);
    const start = operations.add(Op.Jump);
    operations.land(start);
    this.jump(0, entry);
    while (this.cursor < blocks.length) {
      const block = blocks[this.cursor++];
      if (block.entry < 0 && block.incoming.length > 0)
        this.decodeBlock(block, new Frame(this.slotsAt(block), entry.localCount));
    }
    this.connectBlocks();
    if (this.unconditional.length === 0) return;
    operations.land(start);
    for (const handlers of this.unconditional) operations.add(Op.Fork, handlers);
    operations.add(Op.Jump, operations.after(start));
  }

  private slotsAt(block: Block): Frame['slots'] {
    if (!block.isLoopHeader) return slotsAt(block);
    const changed = this.flow.changedLocals(block);
    return slotsAt(block, (slot) => slot >= this.code.maxLocals || (changed?.has(slot) ?? true));
  }

  private decodeBlock(block: Block, frame: Frame): void {
    const { emitter, liveCode } = this;
    const { bytes } = this.code;
    block.entry = emitter.operations.length;
    emitter.halted = false;
    liveCode.open(block.start, block.end);
    // What the handlers have been entered for, with the locals as they are.
    let handled = Throws.Nothing;
    for (let bci = block.start; bci < block.end; bci = nextInstruction(bytes, bci)) {
      const opcode = bytes[bci];
      const thrown = block.handlers.length > 0 ? thrownBy(opcode) : undefined;
      if (bci === block.exit) {
        if (thrown) this.enterHandlers(block, thrown, frame);
        this.leave(block, frame);
        return;
      }
      if (thrown === undefined) this.steps.take(bci, frame);
      else {
        emitter.throws = thrown;
        handled = this.takeInTry(block, bci, frame, handled);
      }
      if (emitter.halted) {
        liveCode.close(bci + 1);
        return;
      }
      if (opcode >= Opcode.getfield) liveCode.split(bci + 1);
      if (handled && storedLocal(bytes, bci) >= 0) handled = Throws.Nothing;
    }
    this.jump(block.end, frame);
  }

  /** Only afterwards is it known what a step can throw, so control makes a detour to the handlers just before it. */
  private takeInTry(block: Block, bci: number, frame: Frame, handled: Throws): Throws {
    const { emitter } = this;
    const { operations } = emitter;
    const before = frame.copy();
    const detour = operations.add(Op.Jump);
    operations.land(detour);
    this.steps.take(bci, frame);
    const { throws } = emitter;
    if (throws <= handled) return handled;
    const onward = operations.add(Op.Jump);
    const handlers = operations.length;
    if (throws === Throws.Initialization) this.unconditional.push(handlers);
    this.enterHandlers(block, throws, before);
    operations.add(Op.Halt);
    operations.land(detour);
    operations.add(Op.Fork, handlers);
    operations.add(Op.Jump, operations.after(detour));
    operations.land(onward);
    return throws;
  }

  private leave({ exit, end }: Block, frame: Frame): void {
    const { emitter } = this;
    const { bytes } = this.code;
    const opcode = bytes[exit];
    emitter.moveTo(exit);
    if (isConditional(opcode)) this.branch(exit, jumpTarget(bytes, exit), end, frame);
    else if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) this.select(exit, frame);
    else if (opcode >= Opcode.ireturn && opcode <= Opcode.return) this.onReturn(popResult(opcode, frame));
    else if (opcode === Opcode.athrow) emitter.halt();
    else if (opcode === Opcode.ret || opcode === Opcode.wide) {
      for (const address of this.flow.returnAddresses) emitter.aside(() => this.jump(address, frame));
      emitter.halt();
    } else {
      if (opcode === Opcode.jsr || opcode === Opcode.jsr_w) frame.push(PRIMITIVE);
      this.jump(jumpTarget(bytes, exit), frame);
    }
  }

  private branch(bci: number, target: number, next: number, frame: Frame): void {
    const { emitter } = this;
    const { bytes } = this.code;
    const tested = popCondition(bytes[bci], frame);
    if (typeof tested === 'boolean') {
      this.jump(tested ? target : next, frame);
      return;
    }
    const isCalculated = this.isAbsorbed(bci) || isNegation(tested, bytes, target, next);
    const condition = isCalculated && tested.kind !== 'opaque' ? OPAQUE : tested;
    const taken = frame.copy();
    const fork = emitter.operations.add(Op.Fork);
    assume(condition, false, frame, emitter);
    this.jump(next, frame);
    emitter.operations.land(fork);
    assume(condition, true, taken, emitter);
    this.jump(target, taken);
  }

  private isAbsorbed(bci: number): boolean {
    const { absorbed } = this;
    const { bytes } = this.code;
    if (absorbed.includes(bci)) return true;
    const cascade = isEqualityTest(bytes[bci]) ? cascadeAt(bytes, bci) : [];
    const jumps = cascade.length > 0 ? cascade : shortCircuitAt(bytes, bci, this.steps.links);
    absorbed.push(...jumps);
    return jumps.length > 0;
  }

  private select(bci: number, frame: Frame): void {
    const { emitter } = this;
    const table = readSwitch(this.code.bytes, bci);
    const value = frame.pop();
    if (typeof value.constant === 'number') {
      this.jump(switchTarget(table, value.constant), frame);
      return;
    }
    // Unlike a branch, a switch does not wait for its value.
    for (const target of new Set(table.cases.map((it) => it.target))) {
      if (target !== table.otherwise) emitter.aside(() => this.jump(target, frame));
    }
    this.jump(table.otherwise, frame);
  }

  /** Throws are not followed: a handler is on once something in its range may throw, and what it catches is instantiated. */
  private enterHandlers({ handlers }: Block, thrown: Throws, frame: Frame): void {
    const { emitter } = this;
    for (const { catchType, target } of handlers) {
      const type = catchType === 0 ? undefined : this.steps.links.type(catchType);
      if (type instanceof Missing || !catches(type, thrown)) continue;
      emitter.aside(() => {
        const exception = emitter.oneOf([type ? new Unknown(type) : ANYTHING]);
        emitter.await(exception, Test.Anything);
        this.jump(target, frame.catching(exception.withoutNull()));
      });
    }
  }

  /** The frame must not change afterwards. */
  private jump(target: number, { slots }: Frame): void {
    const block = this.flow.at(target);
    block.incoming.push({ slots, jump: this.emitter.operations.add(Op.Jump), moves: [] });
    if (block.entry < 0) this.cursor = Math.min(this.cursor, block.order);
  }

  /** Now that all edges are known, each gets the moves into the merges that were used, and its destination. */
  private connectBlocks(): void {
    const { emitter } = this;
    const { operations } = emitter;
    settleElementLoads(emitter);
    for (const merge of emitter.merges) {
      if (merge.origin?.kind !== 'merge') continue;
      for (const { slots, moves } of merge.origin.edges) {
        moves.push(emitter.operandOf(merge) >> 1, emitter.operandOf(slots[merge.origin.slot] ?? PRIMITIVE));
      }
    }
    for (const { incoming, entry } of this.flow.blocks) {
      for (const { jump, moves } of incoming) {
        operations.data[jump + 1] = moves.length > 0 ? operations.length : entry;
        for (let i = 0; i < moves.length; i += 2) operations.add(Op.Move, moves[i + 1], moves[i]);
        if (moves.length > 0) operations.add(Op.Jump, entry);
      }
    }
  }
}
