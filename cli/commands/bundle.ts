import { resolve } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../model/diagnostic.ts';
import { BuildCommand, type BuildOptions, formatOption } from '../build-command.ts';
import { count, formatBytes } from '../formats/text.ts';
import type { Terminal } from '../terminal.ts';

export function bundleCommand(terminal: Terminal): Command {
  const show = new Command('show')
    .description('List the arguments and the files of a bundle')
    .argument('<bundle>', 'a .nib file')
    .addOption(formatOption('text', 'json'))
    .action((file: string, { format }: { format: 'text' | 'json' }) => showBundle(file, format, terminal));
  const create = new BuildCommand('create', terminal)
    .description('Write a bundle of the arguments and of every file that they name')
    .argument('<bundle>', 'the .nib file to write')
    .action((file: string, options: BuildOptions, command: BuildCommand) =>
      writeBundle(file, command.buildArguments, options, terminal),
    );
  const derive = new BuildCommand('derive', terminal)
    .description('Write a bundle that is another one with further arguments')
    .argument('<old>', 'the .nib file to start from')
    .argument('<new>', 'the .nib file to write')
    .action((old: string, file: string, options: BuildOptions, command: BuildCommand) =>
      writeBundle(file, [`--bundle-apply=${old}`, ...command.buildArguments], options, terminal),
    );
  return new Command('bundle')
    .description('Show, create and derive .nib bundles')
    .addCommand(show)
    .addCommand(create)
    .addCommand(derive);
}

async function showBundle(file: string, format: 'text' | 'json', terminal: Terminal): Promise<void> {
  const { describeBundle } = await import('../../analyzer/input/request/bundle/describe-bundle.ts');
  const { formatBundle } = await import('../formats/bundle.ts');
  const description = describeBundle(resolve(terminal.cwd, file), terminal.warn);
  if (format === 'json') terminal.printJson(description);
  else terminal.print(formatBundle(description));
}

async function writeBundle(
  file: string,
  args: readonly string[],
  { graalvm, project, metadataRepository, verbose }: BuildOptions,
  terminal: Terminal,
): Promise<void> {
  // This also keeps a forgotten name from overwriting the JAR that follows.
  if (!file.endsWith('.nib')) {
    throw new InputError({ id: 'usage', message: `The name of a bundle ends in .nib, and ${file} does not.` });
  }
  if (args.length === 0 && project === undefined) {
    const fix = `Add the arguments of native-image: preimage bundle create ${file} -jar app.jar`;
    throw new InputError({ id: 'usage', message: 'There is nothing to put in the bundle.', fix });
  }
  const { createBundle } = await import('../../analyzer/input/request/bundle/create-bundle.ts');
  const { writeAtomically } = await import('../../analyzer/store/files.ts');
  const { cwd, env } = terminal;
  const log = verbose ? terminal.log : undefined;
  const { bytes, inputs, warnings } = await createBundle(args, { cwd, env, graalvm, project, metadataRepository, log });
  for (const warning of warnings) terminal.warn(warning);
  await writeAtomically(resolve(cwd, file), bytes);
  terminal.print([`Wrote ${file}: ${count(inputs, 'input')}, ${formatBytes(bytes.length)}.`]);
}
