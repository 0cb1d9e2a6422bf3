import { Command } from 'commander';
import type { Terminal } from '../terminal.ts';

const EXAMPLES = `
It needs no GraalVM, and builds no executable. Afterwards --project finds the file:
  preimage capture -- mvn -Pnative -DskipTests package
  preimage capture -- ./gradlew nativeCompile
  preimage check --project .

Exit status: that of the command, or 2 if it succeeds and never calls native-image.`;

export function captureCommand(terminal: Terminal): Command {
  return new Command('capture')
    .description('Run your build with a stand-in for native-image, and record its arguments')
    .usage('[options] -- COMMAND...')
    .argument('<command...>', 'the build command, which is started as typed, with no shell')
    .option('--out <file>', 'the args file to write (default: preimage.args, in target or build)')
    .passThroughOptions()
    .addHelpText('after', EXAMPLES)
    .action(async (command: string[], { out }: { out?: string }) => {
      const { capture } = await import('../capture/capture.ts');
      await capture(command, out, terminal);
    });
}
