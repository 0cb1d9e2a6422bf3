import type { Command } from 'commander';
import { formatOption, ImageCommand, layerOption } from '../build-command.ts';
import type { Terminal } from '../terminal.ts';
import type { WhyOptions } from '../why.ts';

export function whyCommand(terminal: Terminal): Command {
  return new ImageCommand('why', terminal)
    .description('Explain why something is in the image, or why it is not')
    .argument('<subject>', 'module:M, package:P, class:C, method:C#m, resource:R, jar:J, or a bare name')
    .addOption(formatOption('text', 'json'))
    .addOption(layerOption())
    .option('--full', 'show every step within the JDK, and where each receiver is created')
    .option('--cut', 'find the fewest calls or metadata entries whose removal drops it')
    .option('--near', 'like --cut, but at the places that use it, which removes less other code')
    .option(
      '--without <subject>',
      'answer as if that were gone; also call:A#m->B#n, provider:C and metadata:FILE[:LINE]; repeatable',
      (text: string, earlier: readonly string[] = []) => [...earlier, text],
    )
    .action(async (subject: string, options: WhyOptions, command: ImageCommand) => {
      const { answerWhy } = await import('../why.ts');
      await answerWhy(subject, options, command);
    });
}
