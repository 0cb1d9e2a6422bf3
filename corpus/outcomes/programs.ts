/** Ordinary programs with no metadata: `NAME.txt`, the trace of one run, and what became of the executable after `fix`. */
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { mergedMetadata, mergedOptions } from '../../analyzer/findings/merged-metadata.ts';
import { type FixPlan, planFix } from '../../analyzer/fix.ts';
import type { ParsedClasses } from '../../analyzer/graal/class-files.ts';
import { writeAtomically } from '../../analyzer/store/files.ts';
import { addMetadata, addOptions } from '../../analyzer/store/metadata-folder.ts';
import type { BuiltCase } from '../build-case.ts';
import { jdkHome } from '../jdks.ts';
import type { Outcome } from './outcome.ts';

const PROGRAMS = path.join(import.meta.dirname, '..', 'programs');
const OUTCOMES = path.join(PROGRAMS, 'outcomes.json');
const parsedClasses: ParsedClasses = new Map();

/** It has no result if no executable was built. */
export interface StoredOutcome extends Partial<Outcome> {
  /** The traced accesses that the metadata did not serve. */
  readonly unserved: readonly string[];
}

export function programNames(): string[] {
  const files = fs.readdirSync(PROGRAMS).filter((file) => file.endsWith('.txt'));
  return files.map((file) => path.basename(file, '.txt')).sort();
}

export function programFileOf(name: string): string {
  const file = path.join(PROGRAMS, `${name}.txt`);
  if (!fs.existsSync(file)) throw new Error(`There is no program ${name}. There are ${programNames().join(', ')}.`);
  return file;
}

export function readStoredOutcomes(): Record<string, StoredOutcome> {
  return fs.existsSync(OUTCOMES) ? JSON.parse(fs.readFileSync(OUTCOMES, 'utf8')) : {};
}

export function readStoredTrace(name: string): string {
  return zlib.gunzipSync(fs.readFileSync(path.join(PROGRAMS, `${name}.trace.gz`))).toString();
}

export function storeOutcome(name: string, outcome: StoredOutcome, trace: string): void {
  const all = Object.entries({ ...readStoredOutcomes(), [name]: outcome }).sort(([a], [b]) => (a < b ? -1 : 1));
  fs.writeFileSync(OUTCOMES, `${JSON.stringify(Object.fromEntries(all), null, 2)}\n`);
  fs.writeFileSync(path.join(PROGRAMS, `${name}.trace.gz`), zlib.gzipSync(trace, { level: 9 }));
}

export function planFixOf({ args, folder }: BuiltCase): Promise<FixPlan> {
  return planFix(args, { cwd: folder, env: {}, jdk: jdkHome(), parsedClasses });
}

/** Writes the files of `fix` under `root`, and returns the program with that folder on its class path. */
export async function applyFix(program: BuiltCase, { cured }: FixPlan, root: string): Promise<BuiltCase> {
  const folder = path.join(root, 'META-INF/native-image/corpus', program.name);
  const edits = [await addMetadata(folder, mergedMetadata(cured)), await addOptions(folder, mergedOptions(cured))];
  fs.mkdirSync(folder, { recursive: true });
  for (const { file, added, content } of edits) if (added.length > 0) await writeAtomically(file, content);
  const { args } = program;
  const at = args.indexOf('-cp') + 1;
  return { ...program, args: at > 0 ? args.with(at, `${args[at]}:${root}`) : ['-cp', root, ...args] };
}
