import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { ImageCommand, type ImageOptions, type LayerOptions, layerOption } from '../build-command.ts';
import { shortPath } from '../formats/diagnostic.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends ImageOptions, LayerOptions {
  readonly out: string;
}

export function initTestsCommand(terminal: Terminal): Command {
  return new ImageCommand('init-tests', terminal)
    .description("Write a vitest suite that pins today's layering, or update it")
    .addOption(layerOption())
    .option('--out <file>', 'the suite', 'preimage.test.ts')
    .action(async (options: Options, command: ImageCommand) => {
      const image = await command.outline();
      const { writeSuite } = await import('../init-tests/suite.ts');
      const file = resolve(terminal.cwd, options.out);
      const existed = existsSync(file);
      const layer = command.getOptionValueSource('layer') === 'cli' ? options.layer : undefined;
      const changed = await writeSuite(file, image, { ...options, layer });
      const name = shortPath(file, terminal.cwd);
      if (!existed) terminal.print([`Wrote ${name}. With vitest and preimage installed, \`npx vitest run\` runs it.`]);
      else terminal.print([changed ? `Updated the expectations in ${name}.` : `${name} is up to date.`]);
    });
}
