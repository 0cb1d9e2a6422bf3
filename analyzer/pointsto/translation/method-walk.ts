/** Translates the blocks of a method in reverse postorder, and skips those that only a folded branch leads to. */
import { Op } from '../../ir/instructions.ts';
import { isNaturalLoop } from '../../ir/loops.ts';
import type { Block, MethodIR } from '../../ir/method-ir.ts';
import { Missing } from '../../jvm/links.ts';
import type { LiveCode } from '../live-code.ts';
import { FlowOp, nodeOf } from '../operations.ts';
import { type AbstractValue, type Edge, PRIMITIVE, type Refinement } from './abstract-value.ts';
import { assume, useOperands } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import { Evaluator } from './evaluator.ts';
import { finishElementLoads } from './objects.ts';
import { HandlerEntry, type LinkedIR } from './pass.ts';
import { mergeInputs, mergeRefinements, phiOf } from './phis.ts';
import { Residual, Thrown } from './residual.ts';
import type { OnReturn } from './synthetic-body.ts';

const NO_EDGES: readonly Edge[] = [];

/** An instruction in a `try`: the position of the Fork just before it, and what it may throw. */
interface ThrowPoint {
  readonly fork: number;
  readonly thrown: Thrown;
}

export class MethodWalk {
  private readonly ir: MethodIR;
  private readonly evaluator: Evaluator;
  /** By block: the edges into it, and once it is translated, the position of its first operation. */
  private readonly incoming: (Edge[] | undefined)[];
  private readonly positions: (number | undefined)[];
  /** The first block that may still need translating. */
  private cursor = 1;
  /** The positions of the edges to those handlers that are reachable as soon as the method is. */
  private readonly hoistedEdges: number[] = [];

  constructor(
    private readonly emitter: Emitter,
    private readonly method: LinkedIR,
    parameters: readonly AbstractValue[],
    private readonly liveCode: LiveCode,
    private readonly onReturn: OnReturn,
  ) {
    this.ir = method.ir;
    this.evaluator = new Evaluator(emitter, method, parameters);
    this.incoming = new Array(this.ir.blockCount);
    this.positions = new Array(this.ir.blockCount);
  }

  /** Returns the position at which the method starts. */
  run(): number {
    const { operations } = this.emitter;
    const start = operations.length;
    this.translateBlock(0, NO_EDGES);
    while (this.cursor < this.ir.blockCount) {
      const block = this.cursor++;
      const edges = this.incoming[block];
      if (edges && this.positions[block] === undefined) this.translateBlock(block, edges);
    }
    this.connectBlocks();
    if (this.hoistedEdges.length === 0) return start;
    const prologue = operations.length;
    for (const edge of this.hoistedEdges) operations.add(FlowOp.Fork, edge);
    operations.add(FlowOp.Jump, start);
    return prologue;
  }

  private translateBlock(block: Block, edges: readonly Edge[]): void {
    const { emitter, ir } = this;
    this.positions[block] = emitter.operations.length;
    emitter.halted = false;
    if (block > 0) this.enter(block, edges);
    const refinements = emitter.refinements.latest;
    const throwPoints: ThrowPoint[] | undefined = ir.isInTry(block) ? [] : undefined;
    this.liveCode.open(ir.startBci(block), ir.endBci(block));
    const terminator = ir.terminator(block);
    for (let instruction = ir.firstInstruction(block); instruction <= terminator && !emitter.halted; instruction++) {
      const bci = ir.bci(instruction);
      emitter.rootBci = bci;
      const fork = throwPoints ? this.prepareToThrow() : 0;
      if (instruction < terminator) this.evaluator.evaluate(instruction);
      else this.leave(block);
      if (throwPoints) this.addThrowPoint(throwPoints, fork);
      if (emitter.halted) this.liveCode.close(bci + 1);
      else if (instruction < terminator) this.liveCode.split(bci + 1);
    }
    if (throwPoints) this.enterHandlers(block, throwPoints, refinements);
  }

  private enter(block: Block, edges: readonly Edge[]): void {
    const { emitter, ir } = this;
    const isLoopHeader = ir.isLoopHeader(block);
    if (isLoopHeader) emitter.residuals.add(Residual.Loop);
    emitter.passes.blockEntered(ir, block, edges);
    const firstPhi = ir.firstPhi(block);
    for (let index = 0; firstPhi + index < ir.firstPhi(block + 1); index++) {
      const merged = mergeInputs(edges, index);
      // The edges that close a loop are yet to come, and may bring anything.
      this.evaluator.define(firstPhi + index, isLoopHeader && merged !== PRIMITIVE ? phiOf(edges, index) : merged);
    }
    if (isLoopHeader && !isNaturalLoop(ir, block)) emitter.refinements.switchTo(undefined);
    else if (edges.length === 1) emitter.refinements.switchTo(edges[0].refinements);
    else mergeRefinements(emitter.refinements, edges);
  }

  private leave(block: Block): void {
    const { emitter, ir } = this;
    const terminator = ir.terminator(block);
    emitter.bci = ir.bci(terminator);
    switch (ir.op(terminator)) {
      case Op.Goto:
        this.addEdge(block, ir.successor(block, 0));
        break;
      case Op.If:
        this.branch(block);
        break;
      case Op.Return:
        this.onReturn(this.evaluator.resultOf(block));
        break;
      case Op.Throw:
        emitter.halt();
        break;
      default: {
        // Unlike the arms of an `If`, those of a `Switch` do not wait for its key.
        const folded = ir.op(terminator) === Op.Switch ? this.evaluator.foldSwitch(block) : undefined;
        for (const target of folded === undefined ? ir.successors(block) : [folded]) {
          emitter.residuals.add(Residual.Case);
          this.addEdge(block, target, FlowOp.Fork);
        }
        emitter.operations.add(FlowOp.Halt);
      }
    }
  }

  private branch(block: Block): void {
    const { emitter, ir } = this;
    const { operations, refinements, passes } = emitter;
    const condition = this.evaluator.conditionOf(block);
    const folded = passes.foldCondition(condition);
    if (folded === undefined) emitter.residuals.add(Residual.If);
    if (folded !== undefined) {
      passes.armDropped(this.method, block, ir.successor(block, Number(!folded)));
      this.addEdge(block, ir.successor(block, Number(folded)));
    } else if (passes.removesPredicate(this.method, block, condition)) {
      useOperands(emitter, condition);
      this.addEdge(block, ir.successor(block, 1), FlowOp.Fork);
      this.addEdge(block, ir.successor(block, 0));
    } else {
      const before = refinements.latest;
      const fork = operations.add(FlowOp.Fork);
      assume(emitter, condition, true);
      this.addEdge(block, ir.successor(block, 1));
      operations.bind(fork);
      refinements.switchTo(before);
      assume(emitter, condition, false);
      this.addEdge(block, ir.successor(block, 0));
    }
  }

  /** What an instruction throws is known only once it is folded, so it gets a Fork that leads nowhere for now. */
  private prepareToThrow(): number {
    this.emitter.thrown = Thrown.Nothing;
    return this.emitter.operations.add(FlowOp.Fork);
  }

  /** Control passes a block's instructions in order, so one counts only if it can throw more than those before it. */
  private addThrowPoint(points: ThrowPoint[], fork: number): void {
    const { thrown, operations } = this.emitter;
    if (thrown > (points.at(-1)?.thrown ?? Thrown.Nothing)) points.push({ fork, thrown });
    else if (operations.length === operations.after(fork)) operations.length = fork;
  }

  private enterHandlers(block: Block, points: readonly ThrowPoint[], atEntry: Refinement | undefined): void {
    const { emitter, ir } = this;
    const { operations } = emitter;
    emitter.refinements.switchTo(atEntry);
    for (const { fork, thrown } of points) {
      operations.bind(fork);
      for (const pad of ir.landingPads(block)) {
        const catchType = ir.immediate(ir.firstInstruction(pad));
        const caught = catchType === 0 ? undefined : this.method.links.type(catchType);
        const entry = caught instanceof Missing ? HandlerEntry.Never : emitter.passes.handlerEntry(caught, thrown);
        if (entry === HandlerEntry.AtMethodEntry) this.hoistedEdges.push(operations.length);
        if (entry !== HandlerEntry.Never) this.addEdge(block, pad, FlowOp.Fork);
      }
      operations.add(FlowOp.Halt);
    }
  }

  private addEdge(from: Block, to: Block, op = FlowOp.Jump): void {
    const { emitter, ir } = this;
    const inputs: AbstractValue[] = [];
    const end = ir.firstPhi(to + 1);
    if (ir.firstPhi(to) < end) {
      const index = ir.predecessorIndex(to, from);
      for (let phi = ir.firstPhi(to); phi < end; phi++) inputs.push(this.evaluator.operand(phi, index));
    }
    const edge = { from, jump: emitter.operations.add(op), refinements: emitter.refinements.latest, inputs };
    const edges = this.incoming[to];
    if (edges) edges.push(edge);
    else this.incoming[to] = [edge];
    if (this.positions[to] === undefined) this.cursor = Math.min(this.cursor, to);
  }

  /** Now that all edges are known, each gets its target, and on its way there a Move into each phi that is used. */
  private connectBlocks(): void {
    const { emitter } = this;
    const { operations } = emitter;
    for (let block = 1; block < this.ir.blockCount; block++) {
      for (const { jump } of this.incoming[block] ?? NO_EDGES) operations.retarget(jump, this.positions[block] ?? 0);
    }
    finishElementLoads(emitter);
    // An input that is itself a phi joins the list while it is walked.
    for (const phi of emitter.usedPhis) {
      if (phi.origin?.kind !== 'phi') continue;
      const { edges, index } = phi.origin;
      for (const { jump, inputs } of edges) {
        if (index >= inputs.length) continue;
        const onward = operations.targetOf(jump);
        operations.bind(jump);
        emitter.move(inputs[index], nodeOf(emitter.operandOf(phi)));
        operations.add(FlowOp.Jump, onward);
      }
    }
  }
}
