import { type Command, Option } from 'commander';
import { FAIL_LEVELS } from '../../model/rules.ts';
import { formatOption, ImageCommand, layerOption } from '../build-command.ts';
import type { CheckOptions } from '../check.ts';
import type { Terminal } from '../terminal.ts';

export function checkCommand(terminal: Terminal): Command {
  return new ImageCommand('check', terminal)
    .description('Report findings, and hold the image to rules and a baseline')
    .addOption(formatOption('text', 'json', 'junit', 'sarif', 'github'))
    .addOption(layerOption())
    .option('--rules <file>', 'the rules (default: preimage.json, if there is one)')
    .option('--baseline <file>', 'the accepted layer and findings (default: preimage.baseline.json, if there is one)')
    .option('--update', 'write the baseline from this image')
    .addOption(
      new Option('--fail-on <severity>', 'the least severity of a finding that fails')
        .choices(FAIL_LEVELS)
        .default('error'),
    )
    .option('--all', "show the libraries' findings in full")
    .option('--full', 'show every step of each chain')
    .option('--emit-metadata <dir>', 'add the metadata for these findings to the file there (`fix` does more)')
    .option('--out <file>', 'write the chosen format there, and print the text')
    .action(async (options: CheckOptions, command: ImageCommand) => {
      const { check } = await import('../check.ts');
      await check(options, command);
    });
}
