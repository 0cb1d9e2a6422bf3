import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { ImageCommand, type LayerOptions, layerOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends LayerOptions {
  readonly out: string;
  readonly compare?: string;
}

export function reportCommand(terminal: Terminal): Command {
  return new ImageCommand('report', terminal)
    .description('Write one self-contained HTML page about the image')
    .option('--out <file>', 'where to write it', 'preimage-report.html')
    .option('--compare <file>', 'add what changed since this saved Image')
    .addOption(layerOption())
    .action(async ({ out, compare, layer }: Options, command: ImageCommand) => {
      const { loadImage } = await import('../../analyzer/store/saved-image.ts');
      const older = compare && { name: basename(compare), image: await loadImage(resolve(terminal.cwd, compare)) };
      const image = await command.image();

      terminal.progress('Writing the report');
      const { diffImages } = await import('../../analyzer/queries/diff.ts');
      const { writeAtomically } = await import('../../analyzer/store/files.ts');
      const { formatBytes } = await import('../formats/text.ts');
      const { renderReport } = await import('../report/render-report.ts');
      const comparison = older ? { older: older.name, diff: diffImages(older.image, image, { layer }) } : undefined;
      const page = renderReport(image, { layer, comparison });
      await writeAtomically(resolve(terminal.cwd, out), page);
      terminal.log(`Wrote ${out} (${formatBytes(Buffer.byteLength(page))}).`);
    });
}
