import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../model/diagnostic.ts';
import type { Image, ImageOutline } from '../../model/image.ts';
import { formatOption, ImageCommand, type ImageOptions, type LayerOptions, layerOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends ImageOptions, LayerOptions {
  readonly format: 'text' | 'json' | 'facts';
  readonly save?: string;
  readonly watch?: boolean;
}

export function analyzeCommand(terminal: Terminal): Command {
  return new ImageCommand('analyze', terminal)
    .description('Summarize what the image will hold')
    .addOption(formatOption('text', 'json', 'facts'))
    .addOption(layerOption())
    .option('--save <file>', 'keep the Image, for --from and diff')
    .addOption(new Option('--watch', 'analyse again on each change, and print the diff').conflicts('from'))
    .action(async (options: Options, command: ImageCommand) => {
      if (options.watch) return watchImage(command.buildArguments, options, terminal);
      if (options.save === undefined) return printImage(await command.outline(), options, terminal);
      const image = await command.image();
      await printImage(image, options, terminal);
      await keep(image, options, terminal);
    });
}

async function watchImage(args: readonly string[], options: Options, terminal: Terminal): Promise<void> {
  const { format, layer } = options;
  if (format === 'facts') throw new InputError({ id: 'usage', message: '--watch prints diffs, as text or as json.' });
  const { watch } = await import('../watch.ts');
  const { printImageDiff } = await import('../compare.ts');
  await watch(args, options, terminal, async (image, previous) => {
    if (previous) printImageDiff(previous, image, { format, layer }, terminal);
    else await printImage(image, options, terminal);
    await keep(image, options, terminal);
  });
}

async function printImage(image: ImageOutline, { format, layer }: Options, terminal: Terminal): Promise<void> {
  if (format === 'facts') {
    const { formatFacts } = await import('../formats/facts.ts');
    return terminal.write(formatFacts(image, layer));
  }
  const { formatSummary, summaryDocument } = await import('../formats/summary.ts');
  if (format === 'json') terminal.printJson(summaryDocument(image, layer));
  else terminal.print(formatSummary(image, layer, terminal.columns));
}

async function keep(image: Image, { save }: Options, terminal: Terminal): Promise<void> {
  if (save === undefined) return;
  const { saveImage } = await import('../../analyzer/store/saved-image.ts');
  await saveImage(image, resolve(terminal.cwd, save));
}
