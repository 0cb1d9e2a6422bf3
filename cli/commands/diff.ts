import type { Command } from 'commander';
import { formatOption, ImageCommand, layerOption } from '../build-command.ts';
import type { DiffOptions } from '../compare.ts';
import { EXIT, type Terminal } from '../terminal.ts';

const EXAMPLES = `
Examples:
  preimage diff old.json new.json       two saved Images
  preimage diff old.json -jar app.jar   a saved Image, and the program as it is now
  preimage diff 21.json 25.json         an upgrade of GraalVM, with the JDK's own changes folded
  preimage diff old/ new/               two sets of metadata files, entry by entry
  preimage diff old/ new/ -jar app.jar  the program with each of the two sets`;

interface Options extends DiffOptions {
  readonly exitCode?: boolean;
}

export function diffCommand(terminal: Terminal): Command {
  return new ImageCommand('diff', terminal)
    .description('Show what was added and removed between two Images, and why')
    .argument('<old>', 'a saved Image; or metadata, as a file, a folder or a JAR')
    .argument('[new]', 'the same kind of thing; by default, the Image of the arguments')
    .addOption(formatOption('text', 'json', 'markdown'))
    .addOption(layerOption())
    .option('--full', 'list every cause and every name')
    .option('--exit-code', 'exit 1 if anything changed')
    .addHelpText('after', EXAMPLES)
    .action(async (older: string, newer: string | undefined, options: Options, command: ImageCommand) => {
      const { compare } = await import('../compare.ts');
      const changed = await compare(older, newer, options, command);
      if (changed && options.exitCode) terminal.exitCode = EXIT.found;
    });
}
