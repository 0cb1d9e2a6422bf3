import { type Command, Option } from 'commander';
import { InputError } from '../../model/diagnostic.ts';
import { type Configuration, configurationOf } from '../../model/request.ts';
import { BuildCommand, formatOption, type ImageOptions } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends ImageOptions {
  readonly format: 'text' | 'json';
  readonly brief?: boolean;
}

export function configCommand(terminal: Terminal): Command {
  return new BuildCommand('config', terminal)
    .description('List the effective configuration, and where each item comes from')
    .optionsGroup('Input:')
    .option('--from <file>', 'use an Image saved by `analyze --save`')
    .addOption(new Option('--jdk <dir>').hideHelp())
    .addOption(new Option('--no-cache').hideHelp())
    .optionsGroup('Options:')
    .addOption(formatOption('text', 'json'))
    .option('--brief', 'leave out the entries of the metadata files')
    .action(async (options: Options, command: BuildCommand) => {
      const { format, brief = false } = options;
      const configuration = await obtainConfiguration(command.buildArguments, options, terminal);
      const { formatConfiguration } = await import('../formats/configuration.ts');
      if (format === 'json') terminal.printJson(brief ? { ...configuration, metadata: undefined } : configuration);
      else terminal.print(formatConfiguration(configuration, terminal.cwd, brief));
    });
}

/** No analysis is needed, and so no cache. A JDK only chooses the release, and there need be none. */
async function obtainConfiguration(
  args: readonly string[],
  options: Options,
  terminal: Terminal,
): Promise<Configuration> {
  if (options.from !== undefined) {
    const { obtainImage } = await import('../obtain-image.ts');
    return (await obtainImage(args, options, terminal)).outline.configuration;
  }
  const { jdk, graalvm, project, metadataRepository, verbose } = options;
  if (args.length === 0 && project === undefined) {
    const fix = 'Add the arguments of native-image, or --project DIR: preimage config -jar app.jar';
    throw new InputError({ id: 'usage', message: 'There is no build to describe.', fix });
  }
  const { readRequest } = await import('../../analyzer/input/request/read-request.ts');
  const { cwd, env, log } = terminal;
  const request = await readRequest(args, {
    cwd,
    env,
    jdk,
    graalvm,
    project,
    metadataRepository,
    log: verbose ? log : undefined,
  });
  for (const warning of [...request.warnings, ...request.gaps]) terminal.warn(warning);
  return configurationOf(request);
}
