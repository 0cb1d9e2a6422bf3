import { type Command, InvalidArgumentError } from 'commander';
import { formatOption, ImageCommand } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';
import type { TrimOptions } from '../trim.ts';

export function trimCommand(terminal: Terminal): Command {
  return new ImageCommand('trim', terminal)
    .description('List the changes that would make the executable smaller')
    .addOption(formatOption('text', 'json'))
    .option('--top <n>', 'how many to list; each takes an analysis', parseCount, 5)
    .action(async (options: TrimOptions, command: ImageCommand) => {
      const { trim } = await import('../trim.ts');
      await trim(await command.image(), options, terminal);
    });
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}
