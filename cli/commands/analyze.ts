import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Image } from '../../model/image.ts';
import { formatOption, ImageCommand, type LayerOptions, layerOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends LayerOptions {
  readonly format: 'text' | 'json' | 'facts';
  readonly save?: string;
}

export function analyzeCommand(terminal: Terminal): Command {
  return new ImageCommand('analyze', terminal)
    .description('Summarize what the image will hold')
    .addOption(formatOption('text', 'json', 'facts'))
    .addOption(layerOption())
    .option('--save <file>', 'keep the Image, for --from and diff')
    .action(async (options: Options, command: ImageCommand) => {
      await present(await command.image(), options, terminal);
    });
}

async function present(image: Image, { format, layer, save }: Options, terminal: Terminal): Promise<void> {
  if (format === 'facts') {
    const { formatFacts } = await import('../formats/facts.ts');
    terminal.write(formatFacts(image, layer));
  } else {
    const { formatSummary, summaryDocument } = await import('../formats/summary.ts');
    if (format === 'json') terminal.printJson(summaryDocument(image, layer));
    else terminal.print(formatSummary(image, layer, terminal.columns));
  }
  if (save !== undefined) {
    const { saveImage } = await import('../../analyzer/store/saved-image.ts');
    await saveImage(image, resolve(terminal.cwd, save));
  }
}
