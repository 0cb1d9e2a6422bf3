import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../model/diagnostic.ts';
import { formatOption, ImageCommand, layerOption } from '../build-command.ts';
import type { GraphOptions } from '../export-graph.ts';
import type { Terminal } from '../terminal.ts';

function parseDepth(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function graphCommand(terminal: Terminal): Command {
  const depthOption = (name: string, description: string): Option =>
    new Option(`--${name} <depth>`, description).argParser(parseDepth).default(1);
  return new ImageCommand('graph', terminal)
    .description('Export the module graph, a call graph or the call tree')
    .addOption(formatOption('dot', 'mermaid', 'graphml', 'gexf', 'json', 'tree', 'csv'))
    .option('--calls <subject>', 'the calls to and from this module, JAR, package, class or method')
    .addOption(depthOption('callers', 'how many calls to follow back from the subject'))
    .addOption(depthOption('callees', 'how many calls to follow on from the subject'))
    .addOption(new Option('--fold-jdk', 'show the modules of the JDK as one').conflicts('calls'))
    .addOption(layerOption())
    .option('--out <path>', 'write to this file; for csv, into this folder')
    .action(async (options: GraphOptions, command: ImageCommand) => {
      const depth = ['callers', 'callees'].find((name) => command.getOptionValueSource(name) === 'cli');
      if (depth && (options.calls === undefined || options.format === 'tree' || options.format === 'csv')) {
        const message = `--${depth} needs --calls, and a format other than tree or csv.`;
        throw new InputError({ id: 'usage', message });
      }
      const { exportGraph } = await import('../export-graph.ts');
      await exportGraph(await command.image(), options, terminal);
    });
}
