/** What to take out of the inputs so that something leaves the image. */
import type { Image } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { compareText } from '../../model/names.ts';
import type { Removal } from '../../model/removal.ts';
import type { Subject } from '../../model/subject.ts';
import { minimumCut } from '../derivations/cut/minimum-cut.ts';
import { type CutItem, keyOf } from './cut/items.ts';
import { problemOf } from './cut/problem.ts';
import { protectedItemsOf } from './cut/protected-items.ts';
import { isPresent } from './subjects/presence.ts';

export type { CutItem };
/** The `added` arguments go before those of the build. */
export type AnalyzeWithout = (removals: readonly Removal[], added?: readonly string[]) => Promise<Image>;

/** Each round is an analysis. More than two are rare. */
const MAX_ROUNDS = 6;

export interface CutOptions {
  /** `closure` or `reachable`. Under the other policies a module's place in the layer does not hang on its use. */
  readonly layer?: LayerPolicy;
  /** Cut right where the subject is used. That takes more edits, and the program loses less. */
  readonly near?: boolean;
}

export interface Cut {
  /** `dropped` is what a new analysis found. `kept`: it is in that image still, after as many rounds as we try. */
  readonly outcome: 'dropped' | 'kept' | 'impossible';
  readonly items: readonly CutItem[];
  /** The image without the items. */
  readonly after: Image;
}

/**
 * Finds a cut in the derivations, and checks it with `analyzeWithout`. The derivations do not record the flow of values,
 * so the check may show another way in, which is then cut too, or an item without effect, which is then barred.
 */
export async function findCut(
  image: Image,
  subject: Subject,
  analyzeWithout: AnalyzeWithout,
  { layer = 'closure', near = false }: CutOptions = {},
): Promise<Cut> {
  const barred = new Set<string>();
  const protectedItems = [...protectedItemsOf(image)];
  const cutSparing = (within: Image, spared: readonly string[], isNear = near): CutItem[] | undefined => {
    const { problem, items, guesses } = problemOf(within, subject, layer, [...barred, ...spared]);
    return minimumCut(problem, { guesses, near: isNear })?.map((item) => items[item]);
  };
  const cutIn = (within: Image): CutItem[] | undefined => {
    const sparing = cutSparing(within, protectedItems);
    if (sparing) return sparing;
    // Some protected items have to go, and then only those that use the subject itself.
    const needed = cutSparing(within, [], true)?.map(keyOf);
    return (
      needed &&
      cutSparing(
        within,
        protectedItems.filter((key) => !needed.includes(key)),
      )
    );
  };

  let [items, after]: [readonly CutItem[], Image] = [[], image];
  for (let round = 0; round < MAX_ROUNDS && isPresent(after, subject, layer); round++) {
    const more = cutIn(after);
    const tried = new Set(items.map(keyOf));
    const idle = more?.map(keyOf).filter((key) => tried.has(key)) ?? [];
    for (const key of idle) barred.add(key);
    const next = idle.length > 0 ? cutIn(image) : more && [...items, ...more];
    if (!next) return round === 0 ? { outcome: 'impossible', items, after } : { outcome: 'kept', items, after };
    items = next.toSorted(compareItems);
    after = await analyzeWithout(items.map(({ removal }) => removal));
  }
  return { outcome: isPresent(after, subject, layer) ? 'kept' : 'dropped', items, after };
}

function compareItems(a: CutItem, b: CutItem): number {
  const [first, second] = [a, b].map(({ removal }) => (removal.kind === 'entry' ? removal.place : {}));
  return (
    compareText(a.source ?? '', b.source ?? '') ||
    compareText(a.removal.kind, b.removal.kind) ||
    compareText(`${first.file}!${first.entry}`, `${second.file}!${second.entry}`) ||
    (first.line ?? 0) - (second.line ?? 0) ||
    compareText(keyOf(a), keyOf(b))
  );
}
