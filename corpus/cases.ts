/**
 * The real programs of the corpus: `NAME.txt`, and the builder's answer `NAME.tsv.gz` beside it. Some have that of an
 * older release too, as `NAME.21.tsv.gz`.
 */
import fs from 'node:fs';
import path from 'node:path';
import { type Graalvm, NEWEST_GRAALVM } from '../model/release.ts';
import { type BuiltCase, buildCaseFile } from './build-case.ts';
import { parseCase } from './case-file.ts';

const CASES = path.join(import.meta.dirname, 'cases');

/** For `parseArgs`. */
export const GRAALVM_OPTION = { type: 'string', default: String(NEWEST_GRAALVM) } as const;

/** Every case, or for an older release those that it has answered. */
export function corpusNames(graalvm: Graalvm = NEWEST_GRAALVM): string[] {
  const files = fs.readdirSync(CASES).filter((file) => file.endsWith('.txt'));
  const names = files.map((file) => path.basename(file, '.txt')).sort();
  return graalvm === NEWEST_GRAALVM ? names : names.filter((name) => fs.existsSync(answerFileOf(name, graalvm)));
}

/** The cases that hold a published library or tool. The others were written to show one behaviour. */
export function realProgramNames(): string[] {
  return corpusNames().filter((name) => {
    const { header } = parseCase(fs.readFileSync(caseFileOf(name), 'utf8'));
    return header('maven').length + header('goals').length > 0;
  });
}

export function caseFileOf(name: string): string {
  const file = path.join(CASES, `${name}.txt`);
  if (!fs.existsSync(file)) throw new Error(`The corpus has no case ${name}. It has ${corpusNames().join(', ')}.`);
  return file;
}

export function answerFileOf(name: string, graalvm: Graalvm = NEWEST_GRAALVM): string {
  return answerBeside(path.join(CASES, `${name}.txt`), graalvm);
}

export function answerBeside(caseFile: string, graalvm: Graalvm): string {
  return `${labelOf(caseFile.replace(/\.txt$/, ''), graalvm)}.tsv.gz`;
}

/** What a case's answer and its scores are stored under. */
export function labelOf(name: string, graalvm: Graalvm): string {
  return graalvm === NEWEST_GRAALVM ? name : `${name}.${graalvm}`;
}

export function buildCorpusCase(name: string): Promise<BuiltCase> {
  return buildCaseFile(caseFileOf(name));
}
