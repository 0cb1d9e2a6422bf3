import { compareText } from './names.ts';

/** Edits between two texts, where swapping two neighbours is one edit. Gives up with Infinity beyond `limit`. */
function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return Infinity;
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const edited = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(swapped ? Math.min(edited, older[j - 2] + 1) : edited);
    }
    if (Math.min(...row) > limit) return Infinity;
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The candidates that `name` may be a misspelling of, nearest first. Case does not count. */
export function suggest(name: string, candidates: Iterable<string>, count = 3): string[] {
  const wanted = name.toLowerCase();
  const limit = Math.min(3, Math.ceil(wanted.length / 4));
  const near: { candidate: string; distance: number }[] = [];
  for (const candidate of new Set(candidates)) {
    const distance = editDistance(wanted, candidate.toLowerCase(), limit);
    if (distance <= limit) near.push({ candidate, distance });
  }
  near.sort((a, b) => a.distance - b.distance || compareText(a.candidate, b.candidate));
  return near.slice(0, count).map(({ candidate }) => candidate);
}

/** The `fix` of a diagnostic about a name that is not known, when a known one is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const near = suggest(name, candidates);
  return near.length > 0 ? `Did you mean ${near.join(' or ')}?` : undefined;
}
