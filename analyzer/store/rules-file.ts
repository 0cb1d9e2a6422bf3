import { dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { type Diagnostic, InputError } from '../../model/diagnostic.ts';
import type { Baseline, Rules } from '../../model/rules.ts';
import { decodeText } from '../input/archive/text.ts';
import { type JsonDocument, parseJson } from '../input/request/syntax/json.ts';
import { validate } from '../input/request/syntax/validate.ts';
import { readUserFile, writeAtomically } from './files.ts';
import { BASELINE, RULES_DOCUMENT } from './rules-schema.ts';

export interface RulesFile extends Rules {
  /** The absolute path of the baseline that it names. */
  readonly baseline?: string;
}

/** Reads a `preimage.json`. Each rule knows its line. */
export async function loadRules(file: string): Promise<RulesFile> {
  const document = parseJson(decodeText(await readUserFile(file, 'the rules')), { file });
  const { layer, failOn, rules = [], findings, baseline } = strictly(document, RULES_DOCUMENT, 'invalid-rules');
  const ignore = findings?.ignore?.map((each, index) => ({
    ...each,
    place: document.placeOf(['findings', 'ignore', index]),
  }));
  return {
    layer,
    failOn,
    rules: rules.map((rule, index) => ({ ...rule, place: document.placeOf(['rules', index]) })),
    findings: { ...findings, ignore },
    baseline: baseline === undefined ? undefined : resolve(dirname(file), baseline),
  };
}

export async function loadBaseline(file: string): Promise<Baseline> {
  const bytes = await readUserFile(file, 'the baseline', 'Write it with `preimage check --update`.');
  return strictly(parseJson(decodeText(bytes), { file }), BASELINE, 'invalid-baseline');
}

export async function saveBaseline(baseline: Baseline, file: string): Promise<void> {
  await writeAtomically(file, `${JSON.stringify(baseline, null, 2)}\n`);
}

/** A misspelt key would turn a check off unnoticed, so here it is an error. */
function strictly<T>(document: JsonDocument, schema: z.ZodType<T, T>, id: string): T {
  let faults: readonly Diagnostic[];
  try {
    const { value, warnings } = validate(document, schema);
    if (warnings.length === 0) return value;
    faults = warnings;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults = error.faults;
  }
  throw new InputError(...faults.map((fault) => ({ ...fault, id })));
}
