/** The IR as text, for tests and for people who work on the analyzer. */
import { callSiteAt, concatPiecesAt, lambdaSiteAt } from './call-sites.ts';
import { COMPARISON_OPERATORS, isAllocation, isCallSite, isFieldAccess, isInvoke, Kind, Op } from './instructions.ts';
import type { Block, MethodIR, Value } from './method-ir.ts';

export function printIr(ir: MethodIR): string {
  const lines: string[] = [];
  for (let block = 0; block < ir.blockCount; block++) {
    const pads = ir.isInTry(block) ? ` catch ${blockNames(ir.landingPads(block))}` : '';
    lines.push(`b${block}:${pads}`);
    for (let phi = ir.firstPhi(block); phi < ir.firstPhi(block + 1); phi++) lines.push(printValue(ir, block, phi));
    for (let value = ir.firstInstruction(block); value <= ir.terminator(block); value++) {
      lines.push(printValue(ir, block, value));
    }
  }
  return lines.join('\n');
}

function printValue(ir: MethodIR, block: Block, value: Value): string {
  const result = ir.kind(value) === Kind.Void ? '' : `v${value} = `;
  return `  ${result}${Op[ir.op(value)]} ${detailsOf(ir, block, value)}`.trimEnd();
}

function detailsOf(ir: MethodIR, block: Block, value: Value): string {
  const operands = ir.operands(value).map((operand) => `v${operand}`);
  switch (ir.op(value)) {
    case Op.Phi:
      return ir
        .predecessors(block)
        .map((from, i) => `b${from}: ${operands[i]}`)
        .join(', ');
    case Op.If: {
      const condition = operands.join(` ${COMPARISON_OPERATORS[ir.immediate(value)]} `);
      return `${condition} then b${ir.successor(block, 1)} else b${ir.successor(block, 0)}`;
    }
    case Op.Switch: {
      const { cases, otherwise } = ir.switchTable(block);
      return [operands[0], ...cases.map(({ key, target }) => `${key}: b${target}`), `else b${otherwise}`].join(', ');
    }
    case Op.Goto:
    case Op.Ret:
      return blockNames(ir.successors(block));
    case Op.Concat:
      return concatPiecesAt(ir.code.context, ir.immediate(value))
        .map((piece) => (typeof piece === 'number' ? operands[piece] : JSON.stringify(piece)))
        .join(', ');
    default:
      return [immediateOf(ir, value), operands.join(', ')].filter((text) => text !== '').join(' ');
  }
}

function immediateOf(ir: MethodIR, value: Value): string {
  const { context } = ir.code;
  const op = ir.op(value);
  const immediate = ir.immediate(value);
  if (isFieldAccess(op) || isInvoke(op) || op === Op.Lambda) {
    const index = op === Op.Lambda ? lambdaSiteAt(context, immediate).implementation.member : immediate;
    const { owner, name } = context.pool.member(index);
    return `${owner}#${name}`;
  }
  if (isCallSite(op)) return callSiteAt(context, immediate).name;
  if (isAllocation(op) || [Op.Class, Op.Cast, Op.InstanceOf, Op.Catch].includes(op)) return ir.typeName(value);
  if (op === Op.String) return JSON.stringify(ir.literal(value));
  if (op === Op.Number || op === Op.PooledNumber) return String(ir.literal(value));
  if (op === Op.Convert) return String.fromCharCode(immediate);
  return op === Op.Parameter ? String(immediate) : '';
}

function blockNames(blocks: readonly Block[]): string {
  return blocks.map((block) => `b${block}`).join(', ');
}
