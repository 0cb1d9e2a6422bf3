import { type Command, InvalidArgumentError, Option } from 'commander';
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
    .option('--fold-jdk', 'show the modules of the JDK as one')
    .addOption(layerOption())
    .option('--out <path>', 'write to this file; for csv, into this folder')
    .action(async (options: GraphOptions, command: ImageCommand) => {
      const { exportGraph } = await import('../export-graph.ts');
      await exportGraph(await command.image(), options, terminal);
    });
}
