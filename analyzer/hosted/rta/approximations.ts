/**
 * Decides which calls share a rapid type analysis. Hundreds of initializers may each ask for a logger whose set-up cannot
 * be interpreted to its end, so what one of them finds out about such a call is kept for the others.
 */
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Journal } from '../journal.ts';
import type { JavaValue } from '../values.ts';
import {
  type ApproximatedCall,
  type ApproximatingMachine,
  RapidTypeAnalysis,
  resultTypeOf,
} from './rapid-type-analysis.ts';

/** An analysis of more methods than this is so imprecise that sharing it loses little. */
const LARGE_ANALYSIS = 500;
/** Interpreting a call was wasted if it needed this many large analyses, or ran out of fuel. */
const LARGE_PER_WASTED_RUN = 8;
/** After this many wasted runs, a method is approximated without being interpreted. */
const WASTED_RUNS = 3;

export class Approximations {
  /** Counts the calls that a large analysis has approximated. */
  largeCount = 0;
  /** The classes whose initializers have made such a call. */
  readonly estimated = new Set<JavaType | undefined>();
  /** All the calls of one method by one initializer share an analysis, so that a loop around them converges. */
  private readonly ofInitializers = new Map<Journal, Map<JavaMethod, RapidTypeAnalysis>>();
  private readonly shared = new Map<JavaMethod, RapidTypeAnalysis>();
  private readonly wastedRuns = new Map<JavaMethod, number>();

  /** The one analysis of all the code that is left once the budget is spent. */
  private last: RapidTypeAnalysis | undefined;

  constructor(private readonly jvm: ApproximatingMachine) {}

  /** Applies the possible side effects of a call to the heap, and returns its possible results. */
  approximate(call: ApproximatedCall): JavaValue {
    const { jvm } = this;
    const { method } = call;
    if (jvm.isExhausted) {
      this.estimated.add(jvm.journal.initializer);
      this.last ??= new RapidTypeAnalysis(jvm);
      return this.last.extend(call);
    }
    const known = this.ofInitializers.get(jvm.journal) ?? new Map<JavaMethod, RapidTypeAnalysis>();
    // A running analysis is taken out of `shared`: it may trigger an initializer that makes the same call.
    const analysis =
      known.get(method) ?? this.shared.get(method) ?? new RapidTypeAnalysis(jvm, resultTypeOf(jvm, method));
    this.ofInitializers.set(jvm.journal, known.set(method, analysis));
    this.shared.delete(method);
    const result = analysis.approximate(call);
    if (analysis.size > LARGE_ANALYSIS && !jvm.isJdk(method.owner)) {
      this.shared.set(method, analysis);
      this.largeCount++;
      this.estimated.add(jvm.journal.initializer);
    }
    return result;
  }

  forget(journal: Journal): void {
    this.ofInitializers.delete(journal);
  }

  noteRun(method: JavaMethod, largeCount: number): void {
    if (largeCount >= LARGE_PER_WASTED_RUN) this.noteWastedRun(method);
  }

  noteWastedRun(method: JavaMethod): void {
    if (!this.jvm.isJdk(method.owner)) this.wastedRuns.set(method, (this.wastedRuns.get(method) ?? 0) + 1);
  }

  isAbandoned(method: JavaMethod): boolean {
    return (this.wastedRuns.get(method) ?? 0) >= WASTED_RUNS;
  }
}
