import type { Command } from 'commander';
import { formatOption, ImageCommand } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options {
  readonly format: 'text' | 'json';
  readonly all?: boolean;
}

export function resourcesCommand(terminal: Terminal): Command {
  return new ImageCommand('resources', terminal)
    .description('List the included resources, and what each rule matched')
    .addOption(formatOption('text', 'json'))
    .option('--all', 'add the names recorded as absent, and the rules that are off')
    .action(async ({ format, all = false }: Options, command: ImageCommand) => {
      const image = await command.outline();
      const { formatResources, resourcesDocument } = await import('../formats/resources.ts');
      if (format === 'json') terminal.printJson(resourcesDocument(image));
      else terminal.print(formatResources(image, terminal.cwd, all));
    });
}
