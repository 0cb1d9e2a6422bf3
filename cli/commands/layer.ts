import type { Command } from 'commander';
import { formatOption, ImageCommand, type LayerOptions, layerOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends LayerOptions {
  readonly format: 'text' | 'json';
  readonly full?: boolean;
}

export function layerCommand(terminal: Terminal): Command {
  return new ImageCommand('layer', terminal)
    .description('List the modules of the boot layer, each with its reason')
    .addOption(formatOption('text', 'json'))
    .addOption(layerOption())
    .option('--full', 'add what each module reads, exports, opens and binds')
    .action(async ({ format, layer, full }: Options, command: ImageCommand) => {
      const image = await command.outline();
      const { formatLayer, layerDocument } = await import('../formats/layer.ts');
      if (format === 'json') terminal.printJson(layerDocument(image, layer));
      else terminal.print(formatLayer(image, layer, { cwd: terminal.cwd, columns: terminal.columns, full }));
    });
}
