/** The real programs of the corpus: `NAME.txt`, and the builder's answer `NAME.tsv.gz` beside it. */
import fs from 'node:fs';
import path from 'node:path';
import { type BuiltCase, buildCaseFile } from './build-case.ts';
import { parseCase } from './case-file.ts';

const CASES = path.join(import.meta.dirname, 'cases');

export function corpusNames(): string[] {
  const files = fs.readdirSync(CASES).filter((file) => file.endsWith('.txt'));
  return files.map((file) => path.basename(file, '.txt')).sort();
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

export function answerFileOf(name: string): string {
  return path.join(CASES, `${name}.tsv.gz`);
}

export function buildCorpusCase(name: string): Promise<BuiltCase> {
  return buildCaseFile(caseFileOf(name));
}
