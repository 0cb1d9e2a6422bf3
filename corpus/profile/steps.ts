/** Puts the steps of a summary in a fixed order, in which each comes after those whose results it needs. */
import type { Step, Summary, Value } from '../../analyzer/graal/profile/format.ts';
import { compareText } from '../../model/names.ts';
import { hasKind } from './knowledge.ts';

/** A step whose operands name other steps by `%KEY`. */
export interface Pending {
  readonly kind: Step[0];
  readonly subject: string;
  readonly operands: Set<Value>[];
  /** It does nothing new, and is kept only if its result is needed. */
  optional?: boolean;
}

const KINDS: readonly Step[0][] = ['use', 'new', 'read', 'store', 'call', 'virtual'];

/** Calls of one method on the same receivers become one step: its result is the same for all of them. */
export function orderSteps(pending: ReadonlyMap<string, Pending>, result: ReadonlySet<Value>): Summary {
  const identityOf = ({ kind, subject, operands }: Pending): string =>
    `${KINDS.indexOf(kind)} ${subject} ${kind === 'virtual' ? [...(operands[0] ?? [])].sort() : ''}`;
  const merged = new Map<string, Pending>();
  for (const step of pending.values()) {
    const known = merged.get(identityOf(step));
    const operands = step.operands.map((values, i) => new Set([...values, ...(known?.operands[i] ?? [])]));
    merged.set(identityOf(step), { ...step, operands, optional: step.optional && (known?.optional ?? !known) });
  }

  const steps: Step[] = [];
  const positions = new Map<string, number | undefined>();

  /** Undefined for a step that needs its own result. */
  function place(identity: string): number | undefined {
    const step = merged.get(identity);
    if (!step || positions.has(identity)) return positions.get(identity);
    positions.set(identity, undefined);
    const operands = step.operands.map(resolve);
    positions.set(identity, steps.push([step.kind, step.subject, ...operands] as unknown as Step) - 1);
    return positions.get(identity);
  }

  function resolve(values: Iterable<Value>): Value[] {
    return [...values]
      .sort((a, b) => compareText(String(a), String(b)))
      .map((value) => {
        const producer = hasKind(value, '%') ? pending.get(value.slice(1)) : undefined;
        if (!producer) return value;
        const position = place(identityOf(producer));
        return position === undefined ? '*' : `%${position}`;
      });
  }

  for (const identity of [...merged.keys()].sort(compareText)) if (!merged.get(identity)?.optional) place(identity);
  return { steps, returns: resolve(result) };
}
