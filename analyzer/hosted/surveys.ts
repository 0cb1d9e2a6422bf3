/**
 * Hundreds of initializers may each ask for a logger, whose set-up can never be run to its end here. What one of them
 * learns about such a call is kept for the others.
 */
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import type { Host } from './host.ts';
import type { Journal } from './journal.ts';
import { type Call, resultTypeOf, Survey } from './survey.ts';
import type { Value } from './values.ts';

/** A survey of more methods than this is too vague to lose much by being shared. */
const LARGE = 500;
/** A run that needs so many large surveys is in vain, and a method is given up after so many such runs. */
const IN_VAIN = 8;
const ATTEMPTS = 3;

export class Surveys {
  /** Counts the calls that a large survey has stood in for. */
  largeCovers = 0;
  /** The classes whose initializers have made such a call. */
  readonly estimated = new Set<JavaType | undefined>();
  /** All the calls of one method by one initializer share a survey, so that a loop around them comes to rest. */
  private readonly ofInitializers = new Map<Journal, Map<JavaMethod, Survey>>();
  private readonly shared = new Map<JavaMethod, Survey>();
  private readonly runsInVain = new Map<JavaMethod, number>();

  /** Stands in for all the code that is left once the budget is spent. */
  private last: Survey | undefined;

  constructor(private readonly host: Host) {}

  /** Stands in for a call, and gives its result. */
  cover(call: Call): Value {
    const { host } = this;
    const { method } = call;
    if (host.isExhausted) {
      this.estimated.add(host.journal.initializer);
      this.last ??= new Survey(host);
      return this.last.extend(call);
    }
    const known = this.ofInitializers.get(host.journal) ?? new Map<JavaMethod, Survey>();
    // One that is under way is not in `shared`: it may start an initializer that makes the same call.
    const survey = known.get(method) ?? this.shared.get(method) ?? new Survey(host, resultTypeOf(host, method));
    this.ofInitializers.set(host.journal, known.set(method, survey));
    this.shared.delete(method);
    const result = survey.cover(call);
    if (survey.size > LARGE && !host.isJdk(method.owner)) {
      this.shared.set(method, survey);
      this.largeCovers++;
      this.estimated.add(host.journal.initializer);
    }
    return result;
  }

  forget(journal: Journal): void {
    this.ofInitializers.delete(journal);
  }

  noteRun(method: JavaMethod, largeCovers: number): void {
    if (largeCovers < IN_VAIN || this.host.isJdk(method.owner)) return;
    this.runsInVain.set(method, (this.runsInVain.get(method) ?? 0) + 1);
  }

  isHopeless(method: JavaMethod): boolean {
    return (this.runsInVain.get(method) ?? 0) >= ATTEMPTS;
  }
}
