/** The work of `check`: finds its files, keeps the baseline, and prints the verdict. */

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { mergedMetadata } from '../analyzer/findings/merged-metadata.ts';
import { makeBaseline } from '../analyzer/queries/baseline.ts';
import { type CheckResult, checkImage } from '../analyzer/queries/check.ts';
import { writeAtomically } from '../analyzer/store/files.ts';
import { addMetadataFor } from '../analyzer/store/legacy-metadata-folder.ts';
import { loadBaseline, saveBaseline } from '../analyzer/store/rules-file.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Finding } from '../model/finding.ts';
import type { Image } from '../model/image.ts';
import type { Baseline, FailLevel, Rules } from '../model/rules.ts';
import { listed } from '../model/wording.ts';
import type { ImageCommand, ImageOptions, LayerOptions } from './build-command.ts';
import { findRules } from './find-rules.ts';
import { formatAnnotations } from './formats/check/github.ts';
import { checkDocument } from './formats/check/json.ts';
import { formatJunit } from './formats/check/junit.ts';
import type { CheckFormat } from './formats/check/problems.ts';
import { sarifDocument } from './formats/check/sarif.ts';
import { formatCheck } from './formats/check/text.ts';
import { shortPath } from './formats/diagnostic.ts';
import { formatJson } from './formats/json.ts';
import { renderLines } from './formats/style.ts';
import { count } from './formats/text.ts';
import { sourceLocator } from './source-files.ts';
import { EXIT, type Terminal } from './terminal.ts';

export interface CheckOptions extends ImageOptions, LayerOptions {
  readonly format: 'text' | 'json' | 'junit' | 'sarif' | 'github';
  readonly rules?: string;
  readonly baseline?: string;
  readonly update?: boolean;
  readonly failOn: FailLevel;
  readonly all?: boolean;
  readonly full?: boolean;
  readonly emitMetadata?: string;
  readonly out?: string;
}

const BASELINE_FILE = 'preimage.baseline.json';

export async function check(options: CheckOptions, command: ImageCommand): Promise<void> {
  const { terminal } = command;
  const { cwd, columns } = terminal;
  const given = <K extends 'layer' | 'failOn'>(name: K): CheckOptions[K] | undefined =>
    command.getOptionValueSource(name) === 'cli' ? options[name] : undefined;

  const home = resolve(cwd, options.project ?? '.');
  const written = await findRules(options, cwd);
  const rules = { ...written, layer: given('layer') ?? written.layer, failOn: given('failOn') ?? written.failOn };

  const named = options.baseline ?? written.baseline;
  const file = named === undefined ? resolve(home, BASELINE_FILE) : resolve(cwd, named);
  // `--update` reads the old one too: it keeps its policy, and overwrites no file that is something else.
  const old = existsSync(file) || (named !== undefined && !options.update) ? await loadBaseline(file) : undefined;
  if (old && !options.update && rules.layer && rules.layer !== old.policy) {
    const message = `The baseline holds the layer of --layer ${old.policy}, and this check is of --layer ${rules.layer}.`;
    throw new InputError({ id: 'invalid-baseline', message, place: { file }, fix: 'Write it again with --update.' });
  }
  rules.layer ??= old?.policy;

  const image = await command.image();
  const baseline = options.update ? await update(image, rules, file, terminal) : old;
  const result = checkImage(image, rules, baseline, { file });
  if (options.emitMetadata !== undefined) {
    const wanted = result.findings.filter(({ library, severity }) => options.all || !library || severity !== 'note');
    await emitMetadata(image, wanted, options.emitMetadata, terminal);
  }
  const format = { cwd, columns, all: options.all, full: options.full };
  const document = options.format === 'text' ? undefined : render(image, result, options.format, format);
  if (options.out !== undefined) {
    await writeAtomically(resolve(cwd, options.out), document ?? renderLines(formatCheck(image, result, format)));
  }
  if (document !== undefined && options.out === undefined) terminal.write(document);
  else terminal.print(formatCheck(image, result, format));
  if (!result.passed) terminal.exitCode = EXIT.found;
}

async function emitMetadata(
  { build }: Image,
  findings: readonly Finding[],
  folder: string,
  { cwd, log }: Terminal,
): Promise<void> {
  const edits = await addMetadataFor(build.profile.jdk, resolve(cwd, folder), mergedMetadata(findings));
  for (const { file, added, content } of edits) {
    if (added.length > 0 || !existsSync(file)) await writeAtomically(file, content);
    log(`Added ${count(added.length, 'item')} to ${shortPath(file, cwd)}.`);
  }
  if (edits.length === 0) log('Nothing to add.');
}

async function update(
  image: Image,
  { layer = 'closure', findings }: Rules,
  file: string,
  terminal: Terminal,
): Promise<Baseline> {
  const open = checkImage(image, { findings }).findings;
  const baseline = makeBaseline(image, layer, open);
  await saveBaseline(baseline, file);
  const content = listed([
    count(Object.keys(baseline.layer).length, 'module'),
    count(Object.values(baseline.reads ?? {}).flat().length, 'edge'),
    count(open.length, 'accepted finding'),
  ]);
  terminal.log(`Wrote ${shortPath(file, terminal.cwd)}, with ${content}.`);
  return baseline;
}

function render(
  image: Image,
  result: CheckResult,
  as: Exclude<CheckOptions['format'], 'text'>,
  format: CheckFormat,
): string {
  switch (as) {
    case 'json':
      return formatJson(checkDocument(image, result));
    case 'junit':
      return formatJunit(image, result, format);
    case 'sarif':
      return formatJson(sarifDocument(image, result, format, sourceLocator(image, format.cwd)));
    case 'github':
      return formatAnnotations(image, result, format, sourceLocator(image, format.cwd));
  }
}
