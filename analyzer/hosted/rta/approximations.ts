/**
 * Hundreds of initializers may each ask for a logger, whose set-up can never be run to its end here. What one of them
 * learns about such a call is kept for the others.
 */
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import type { Journal } from '../journal.ts';
import type { JavaValue } from '../values.ts';
import { type ApproximatedCall, RapidTypeAnalysis, resultTypeOf } from './rapid-type-analysis.ts';

/** A survey of more methods than this is too vague to lose much by being shared. */
const LARGE_ANALYSIS = 500;
/** A run that needs so many large surveys is in vain, and a method is given up after so many such runs. */
const LARGE_PER_WASTED_RUN = 8;
const WASTED_RUNS = 3;

export class Approximations {
  /** Counts the calls that a large survey has stood in for. */
  largeCount = 0;
  /** The classes whose initializers have made such a call. */
  readonly estimated = new Set<JavaType | undefined>();
  /** All the calls of one method by one initializer share a survey, so that a loop around them comes to rest. */
  private readonly ofInitializers = new Map<Journal, Map<JavaMethod, RapidTypeAnalysis>>();
  private readonly shared = new Map<JavaMethod, RapidTypeAnalysis>();
  private readonly wastedRuns = new Map<JavaMethod, number>();

  /** Stands in for all the code that is left once the budget is spent. */
  private last: RapidTypeAnalysis | undefined;

  constructor(private readonly jvm: BuildTimeJvm) {}

  /** Stands in for a call, and gives its result. */
  approximate(call: ApproximatedCall): JavaValue {
    const { jvm } = this;
    const { method } = call;
    if (jvm.isExhausted) {
      this.estimated.add(jvm.journal.initializer);
      this.last ??= new RapidTypeAnalysis(jvm);
      return this.last.extend(call);
    }
    const known = this.ofInitializers.get(jvm.journal) ?? new Map<JavaMethod, RapidTypeAnalysis>();
    // One that is under way is not in `shared`: it may start an initializer that makes the same call.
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
    if (largeCount < LARGE_PER_WASTED_RUN || this.jvm.isJdk(method.owner)) return;
    this.wastedRuns.set(method, (this.wastedRuns.get(method) ?? 0) + 1);
  }

  isAbandoned(method: JavaMethod): boolean {
    return (this.wastedRuns.get(method) ?? 0) >= WASTED_RUNS;
  }
}
