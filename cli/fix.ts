/** The work of `fix`: finds its folder, plans the cures, writes them, and says what it did. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { mergedMetadata, mergedOptions } from '../analyzer/findings/merged-metadata.ts';
import { applicationFolderOf } from '../analyzer/input/request/read-request.ts';
import { type CheckedFinding, weighFindings } from '../analyzer/queries/check.ts';
import { writeAtomically } from '../analyzer/store/files.ts';
import { addMetadataFor } from '../analyzer/store/legacy-metadata-folder.ts';
import { addOptions, METADATA_FILE } from '../analyzer/store/metadata-folder.ts';
import { metadataFolderOf } from '../analyzer/store/project-folder.ts';
import type { ImageOutline } from '../model/image.ts';
import { LEGACY_FILES } from '../model/legacy-metadata.ts';
import type { BuildOptions } from './build-command.ts';
import { findRules } from './find-rules.ts';
import { fixDocument, formatFixReport } from './formats/fix.ts';
import { parsedClasses } from './parsed-classes.ts';
import { EXIT, type Terminal } from './terminal.ts';

export interface FixOptions extends BuildOptions {
  readonly out?: string;
  readonly dryRun?: boolean;
  readonly format: 'text' | 'json';
  readonly all?: boolean;
  readonly rules?: string;
  readonly jdk?: string;
}

export async function fix(args: readonly string[], options: FixOptions, terminal: Terminal): Promise<void> {
  const { cwd, env, progress } = terminal;
  const { out, dryRun = false, jdk, graalvm, project, metadataRepository } = options;
  const folder =
    out === undefined
      ? await metadataFolderOf(await applicationFolderOf(args, { cwd, env, jdk, project }))
      : resolve(cwd, out);
  const settings = (await findRules(options, cwd)).findings;
  const openFindings = (image: ImageOutline): CheckedFinding[] =>
    weighFindings(image, { findings: settings }).filter(({ suppressed }) => !suppressed);
  // The folder is on no path until the project is built again, and what it holds counts all the same.
  const hasLegacyFiles = Object.values(LEGACY_FILES).some((name) => existsSync(join(folder, name)));
  const metadataSet = hasLegacyFiles ? folder : [join(folder, METADATA_FILE)].find(existsSync);

  await terminal.beforeAnalysis?.();
  const { planFix } = await import('../analyzer/fix.ts');
  const log = options.verbose ? terminal.log : undefined;
  const inputs = { cwd, env, jdk, graalvm, project, metadataRepository, metadataSet };
  const plan = await planFix(args, { ...inputs, progress, log, parsedClasses, select: openFindings });
  for (const warning of plan.before.warnings) terminal.warn(warning);

  const metadata = await addMetadataFor(plan.after.build.profile.jdk, folder, mergedMetadata(plan.cured));
  const properties = await addOptions(folder, mergedOptions(plan.cured));
  for (const { file, added, content } of dryRun ? [] : [...metadata, properties]) {
    if (added.length > 0) await writeAtomically(file, content);
  }

  const left = openFindings(plan.after);
  const report = { plan, folder, metadata, properties, dryRun, left };
  if (options.format === 'json') terminal.printJson(fixDocument(report));
  else terminal.print(formatFixReport(report, { cwd, columns: terminal.columns, all: options.all }));
  if (left.some(({ fails }) => fails)) terminal.exitCode = EXIT.found;
}
