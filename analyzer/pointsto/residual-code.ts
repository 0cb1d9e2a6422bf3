/** What is left of each method for a compiler: the code that control reaches, after folding and inlining. */
import type { JavaMethod } from '../jvm/types.ts';
import { CallWord, FlowOp } from './operations.ts';
import type { Solver } from './solver.ts';
import type { Residual } from './translation/residual.ts';

export interface CodeVisitor {
  visitWork(residual: Residual): void;
  /** `callee` is the one method that the call can run. There is none if it takes a dispatch. */
  visitCall(target: JavaMethod, callee: JavaMethod | undefined): void;
  /** The work of an inlined method is visited as its caller's. */
  visitInlined(method: JavaMethod): void;
}

export interface ResidualCode {
  /** False for a method that is only inlined, or that a listener has added without its code. */
  isTranslated(method: JavaMethod): boolean;
  /** Is it called through a dispatch, or from outside the bytecode? */
  isCalledIndirectly(method: JavaMethod): boolean;
  stringsOf(method: JavaMethod): string[];
  walker(visitor: CodeVisitor): (method: JavaMethod) => void;
}

export function residualCodeOf({ operations, hierarchy: { methods }, calls, translator }: Solver): ResidualCode {
  const { residuals } = translator.emitter;
  return {
    isTranslated: (method) => translator.extentOf(method).end > 0,
    isCalledIndirectly: (method) => calls.isCalledIndirectly(method),
    stringsOf: (method) => residuals.stringsOf(method),
    walker({ visitWork, visitCall, visitInlined }) {
      const visitOperation = (at: number): void => {
        const op = operations.opAt(at);
        if (op === FlowOp.Inline) visitInlined(methods[operations.data[at + CallWord.Method]]);
        if (op === FlowOp.Call) visitCall(methods[operations.data[at + CallWord.Method]], calls.soleCalleeOf(at));
      };
      const visitor = { visitWork, visitOperation };
      return (method) => residuals.visit(method, translator.extentOf(method), visitor);
    },
  };
}
