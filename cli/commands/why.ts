import type { Command } from 'commander';
import { formatOption, ImageCommand, type LayerOptions, layerOption } from '../build-command.ts';
import { EXIT, type Terminal } from '../terminal.ts';

interface Options extends LayerOptions {
  readonly format: 'text' | 'json';
  readonly full?: boolean;
}

export function whyCommand(terminal: Terminal): Command {
  return new ImageCommand('why', terminal)
    .description('Explain why something is in the image, or why it is not')
    .argument('<subject>', 'module:M, package:P, class:C, method:C#m, resource:R, jar:J, or a bare name')
    .addOption(formatOption('text', 'json'))
    .addOption(layerOption())
    .option('--full', 'show every step within the JDK, and how each receiver came to be')
    .action(async (subject: string, { format, layer, full }: Options, command: ImageCommand) => {
      const image = await command.image();
      const { why } = await import('../../analyzer/queries/why.ts');
      const { formatExplanation } = await import('../formats/why.ts');
      const explanation = why(image, subject, { layer });
      if (format === 'json') terminal.printJson(explanation);
      else terminal.print(formatExplanation(explanation, { cwd: terminal.cwd, columns: terminal.columns, full }));
      if (explanation.reasons.some(({ id }) => id === 'ambiguous')) terminal.exitCode = EXIT.failed;
    });
}
