/** What a user could take out of the inputs to stop a step: a call outside the JDK, or a piece of configuration. */
import { factId, factIndex, factKind, NO_FACT } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { sourceName } from '../../../model/readable.ts';
import type { Reason } from '../../../model/reason.ts';
import type { Removal } from '../../../model/removal.ts';
import { entryAt } from '../../derivations/entries.ts';
import { classOfFact, isApplication, nameOfFact, sourceOfFact } from '../../derivations/facts.ts';
import { stepsDeriving } from '../../derivations/graph.ts';

export interface CutItem {
  readonly removal: Removal;
  /** The JAR or folder to change. */
  readonly source?: string;
  /** Where a call stands. */
  readonly file?: string;
  readonly line?: number;
  /** What an entry names: a type, a pattern or a bundle. */
  readonly names?: string;
}

/** Items with one key are one removal. */
export function keyOf({ removal }: CutItem): string {
  if (removal.kind !== 'call') return JSON.stringify(removal);
  const { owner, name, descriptor } = parseMethod(removal.callee);
  return `${removal.caller} ${name === '<init>' ? owner : name + descriptor}`;
}

export function itemAt(image: Image, step: number): CutItem | undefined {
  const { facts, premises, reasons, reasonTable, lines } = image.derivations;
  const [fact, premise, reason] = [facts[step], premises[step], reasonTable[reasons[step]]];
  if (reason.place) return configured(image, reason, classOfFact(image, fact)?.name ?? nameOfFact(image, fact));
  if (premise === NO_FACT || factKind(premise) !== 'method') return undefined;
  const source = sourceOfFact(image, premise);
  const callee = isApplication(source) ? calleeAt(image, step, reason) : undefined;
  if (callee === undefined) return undefined;
  return {
    removal: { kind: 'call', caller: nameOfFact(image, premise), callee },
    source: source && sourceName(source),
    file: classOfFact(image, premise)?.sourceFile,
    line: lines[step] || undefined,
  };
}

/** `brings` is the class or the resource that the reason is given for. */
export function configured(image: Image, { kind, place }: Reason, brings: string): CutItem | undefined {
  if (!place) return undefined;
  const source = image.sources.find(({ path }) => path === place.file);
  if (source?.kind === 'jdk') return undefined;
  if (kind === 'service') return { removal: { kind: 'provider', name: brings }, source: source && sourceName(source) };
  if (kind === 'entry-point') return undefined;
  return {
    removal: { kind: 'entry', place },
    source: source && sourceName(source),
    names: entryAt(image, place)?.name ?? brings,
  };
}

function calleeAt(image: Image, step: number, { kind }: Reason): string | undefined {
  const { facts, premises } = image.derivations;
  const fact = facts[step];
  const type = classOfFact(image, fact);
  if (kind === 'allocation') return type && !type.generated ? `${type.name}#<init>` : undefined;
  if (kind !== 'call' && kind !== 'virtual-call') return undefined;
  if (factKind(fact) === 'dispatch') return nameOfFact(image, fact);
  const { name, owner } = image.methods[factIndex(fact)];
  if (name !== '<init>') return nameOfFact(image, fact);
  // `super(…)` and `this(…)` cannot be taken out.
  const isAllocated = stepsDeriving(image, factId('instance', owner), premises[step]).length > 0;
  return isAllocated ? `${type?.name}#<init>` : undefined;
}
