import type { Command } from 'commander';
import { BuildCommand, type BuildOptions, formatOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends BuildOptions {
  readonly format: 'text' | 'json';
  readonly brief?: boolean;
}

export function configCommand(terminal: Terminal): Command {
  return new BuildCommand('config', terminal)
    .description('List the effective configuration, and where each item comes from')
    .addOption(formatOption('text', 'json'))
    .option('--brief', 'leave out the entries of the metadata files')
    .action(async ({ format, brief = false, project, metadataRepository, verbose }: Options, command: BuildCommand) => {
      const { readRequest } = await import('../../analyzer/request/read-request.ts');
      const { configurationOf } = await import('../../model/request.ts');
      const { formatConfiguration } = await import('../formats/configuration.ts');
      const { cwd, env } = terminal;
      const log = verbose ? terminal.log : undefined;
      const request = await readRequest(command.buildArguments, { cwd, env, project, metadataRepository, log });
      for (const warning of request.warnings) terminal.warn(warning);
      const configuration = configurationOf(request);
      if (format === 'json') terminal.printJson(brief ? { ...configuration, metadata: undefined } : configuration);
      else terminal.print(formatConfiguration(configuration, cwd, brief));
    });
}
