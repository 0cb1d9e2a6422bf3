/** The scores that CI defends, in `scores.json`: for each case and row, recall and precision. */
import fs from 'node:fs';
import path from 'node:path';
import { ROW_NAMES, type RowName, type Score } from './score.ts';

export type StoredScore = Readonly<Record<RowName, readonly [recall: number, precision: number]>>;
export type StoredScores = Readonly<Record<string, StoredScore | undefined>>;

const FILE = path.join(import.meta.dirname, 'scores.json');
/** In points. The builder's own counts move a little from run to run. */
const TOLERANCE = 0.5;

export function readStoredScores(): StoredScores {
  return JSON.parse(fs.readFileSync(FILE, 'utf8'));
}

/** Keeps the stored scores of other cases. */
export function storeScores(scores: ReadonlyMap<string, Score>): void {
  const round = (percent: number): number => Math.round(percent * 100) / 100;
  const stored: Record<string, unknown> = { ...readStoredScores() };
  for (const [name, score] of scores) {
    stored[name] = Object.fromEntries(
      ROW_NAMES.map((row) => [row, [score[row].recall, score[row].precision].map(round)]),
    );
  }
  const sorted = Object.fromEntries(Object.entries(stored).sort(([a], [b]) => (a < b ? -1 : 1)));
  const text = JSON.stringify(sorted, null, 2).replace(/\[\s+(\S+)\s+(\S+)\s+\]/g, '[$1 $2]');
  fs.writeFileSync(FILE, `${text}\n`);
}

/** One line for each figure that is more than the tolerance below the stored one. */
export function dropsOf(score: Score, stored: StoredScore): string[] {
  return ROW_NAMES.flatMap((row) =>
    (['recall', 'precision'] as const).flatMap((measure, column) => {
      const [before, now] = [stored[row][column], score[row][measure]];
      return before - now > TOLERANCE ? [`${row}: ${measure} fell from ${before.toFixed(2)} to ${now.toFixed(2)}`] : [];
    }),
  );
}
