/** The work of `diff`. Each function prints, and tells whether anything changed. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { loadMetadata, metadataFormatOf } from '../analyzer/input/request/metadata/metadata-set.ts';
import { diffMetadata } from '../analyzer/queries/diff/metadata.ts';
import { diffImages } from '../analyzer/queries/diff.ts';
import { loadImage } from '../analyzer/store/saved-image.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import type { ImageCommand, ImageOptions, LayerOptions } from './build-command.ts';
import { formatDiff, formatMetadataDiff } from './formats/diff.ts';
import { formatDiffMarkdown, formatMetadataDiffMarkdown } from './formats/diff-markdown.ts';
import type { Terminal } from './terminal.ts';

export interface DiffOptions extends LayerOptions {
  readonly format: 'text' | 'json' | 'markdown';
  readonly full?: boolean;
}

export async function compare(
  older: string,
  newer: string | undefined,
  options: DiffOptions,
  command: ImageCommand,
): Promise<boolean> {
  const { terminal, buildArguments } = command;
  const { from, project } = command.opts<ImageOptions>();
  const hasProgram = buildArguments.length > 0 || project !== undefined || from !== undefined;
  const [before, after] = [resolve(terminal.cwd, older), newer && resolve(terminal.cwd, newer)];
  const refuse = (message: string): InputError =>
    new InputError({ id: 'usage', message, fix: 'See `preimage diff --help`.' });

  if (!isMetadata(before)) {
    const image = await loadImage(before);
    if (after && isMetadata(after)) throw refuse(`${older} is a saved Image, and ${newer} is not.`);
    if (Boolean(after) === hasProgram) throw refuse('Name either a second Image or the arguments of a build.');
    return printImageDiff(image, after ? await loadImage(after) : await command.image(), options, terminal);
  }
  if (!after) throw refuse(`${older} is metadata, so name a second set to compare it with.`);
  if (!hasProgram) return printMetadataDiff(before, after, options, terminal);
  if (from !== undefined) throw refuse('--from reads a finished Image, to which no metadata can be added.');
  const [withOld, withNew] = [
    await command.image({ metadataSet: before }),
    await command.image({ metadataSet: after }),
  ];
  return printImageDiff(withOld, withNew, options, terminal);
}

export function printImageDiff(older: Image, newer: Image, options: DiffOptions, terminal: Terminal): boolean {
  const { format, layer, full } = options;
  const [before, after] = [older, newer].map(
    ({ build }) => `JDK ${build.jdk.version} and GraalVM ${build.profile.builder}`,
  );
  const diff = diffImages(older, newer, { layer });
  if (before !== after && !diff.upgrade) {
    const message = `One Image is for ${before}, and the other for ${after}: that alone makes changes.`;
    terminal.warn({ id: 'different-jdk', severity: 'warning', message });
  }
  if (!older.sizes !== !newer.sizes) {
    const message = 'One Image was saved by an earlier release, and has no sizes to compare.';
    terminal.warn({ id: 'no-sizes', severity: 'note', message });
  }
  if (format === 'json') terminal.printJson(diff);
  else terminal.print((format === 'text' ? formatDiff : formatDiffMarkdown)(diff, { cwd: terminal.cwd, full }));
  return diff.changed;
}

async function printMetadataDiff(
  older: string,
  newer: string,
  { format }: DiffOptions,
  terminal: Terminal,
): Promise<boolean> {
  const diff = diffMetadata(await loadMetadata(older, terminal.warn), await loadMetadata(newer, terminal.warn));
  if (format === 'json') terminal.printJson(diff);
  else terminal.print(format === 'text' ? formatMetadataDiff(diff, terminal.cwd) : formatMetadataDiffMarkdown(diff));
  return diff.changed;
}

function isMetadata(path: string): boolean {
  if (metadataFormatOf(path) || /\.(jar|zip)$/.test(path)) return true;
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
