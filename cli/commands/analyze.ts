import { resolve } from 'node:path';
import type { Command } from 'commander';
import { formatOption, ImageCommand, type LayerOptions, layerOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends LayerOptions {
  readonly format: 'facts';
  readonly save?: string;
}

export function analyzeCommand(terminal: Terminal): Command {
  return new ImageCommand('analyze', terminal)
    .description('Summarize what the image will hold')
    .addOption(formatOption('facts'))
    .addOption(layerOption())
    .option('--save <file>', 'keep the Image, for --from and diff')
    .action(async ({ layer, save }: Options, command: ImageCommand) => {
      const image = await command.image();
      const { formatFacts } = await import('../formats/facts.ts');
      terminal.write(formatFacts(image, layer));
      if (save !== undefined) {
        const { saveImage } = await import('../../analyzer/store/saved-image.ts');
        await saveImage(image, resolve(terminal.cwd, save));
      }
    });
}
