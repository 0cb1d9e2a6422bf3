import type { Command } from 'commander';
import { BuildCommand, formatOption } from '../build-command.ts';
import type { FixOptions } from '../fix.ts';
import type { Terminal } from '../terminal.ts';

export function fixCommand(terminal: Terminal): Command {
  return new BuildCommand('fix', terminal)
    .description('Write the metadata and the options that the executable needs')
    .option('--out <dir>', "the folder for the files (default: in the project's META-INF/native-image)")
    .option('--dry-run', 'say what would be added, and write nothing')
    .addOption(formatOption('text', 'json'))
    .option('--all', 'list each entry that a library needs')
    .option('--rules <file>', 'the findings to ignore (default: preimage.json, if there is one)')
    .optionsGroup('Input:')
    .option('--jdk <dir>', 'the JDK (default: GRAALVM_HOME, JAVA_HOME, or the best one installed)')
    .option('--no-cache', 'has no effect: fix always analyses')
    .action(async (options: FixOptions, command: BuildCommand) => {
      const { fix } = await import('../fix.ts');
      await fix(command.buildArguments, options, terminal);
    });
}
