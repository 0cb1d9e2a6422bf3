import path from 'node:path';
import type { Explanation, Fix } from '../../analyzer/queries/why/explanation.ts';
import { why } from '../../analyzer/queries/why.ts';
import { renderLines } from '../../cli/formats/style.ts';
import { formatExplanation } from '../../cli/formats/why.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import { type BuiltCase, buildCaseFile } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

export function buildOwnCase(name: string) {
  return buildCaseFile(path.join(import.meta.dirname, 'cases', `${name}.txt`));
}

export function textOf(image: Image, subject: string, { full = false } = {}) {
  const format = { cwd: image.build.workingDirectory, columns: 120, full };
  return `\n${renderLines(formatExplanation(why(image, subject), format))}`;
}

/** Its status, then each reason's id and message. */
export function gistOf({ status, reasons }: Explanation) {
  return [status, ...reasons.map(({ id, message }) => `${id}: ${message}`)];
}

/** Does what the fixes say, as a user would, and analyses again. */
export function analyzeFixed(built: BuiltCase, fixes: readonly Fix[]) {
  const removed = fixes.flatMap(({ remove = [] }) => remove);
  const keeps = (entry: string) => !removed.some(({ file }) => file === path.join(built.folder, entry));
  const kept = built.args
    .filter((arg) => !removed.some(({ argument }) => argument === arg))
    .map((arg, i, all) => (all[i - 1] === '-cp' ? arg.split(':').filter(keeps).join(':') : arg));
  const added = fixes.flatMap(({ add = [], metadata }) => {
    const folder = metadata && temporaryFolder({ 'reachability-metadata.json': JSON.stringify(metadata) });
    return folder ? [...add, `-H:ConfigurationFileDirectories=${folder}`] : add;
  });
  return analyzeCase({ ...built, args: [...added, ...kept] });
}
