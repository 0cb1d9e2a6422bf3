import { Command, CommanderError } from 'commander';
import { InputError } from '../model/diagnostic.ts';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './commands/index.ts';
import { EXIT, type Host, openTerminal, type Terminal } from './terminal.ts';

const EXAMPLES = `
Commands take the arguments of native-image as they are, @files included:
  preimage analyze -jar app.jar
  preimage why module:java.desktop -p mods -m shop/shop.Main
  preimage check --project .

Exit status: 0 done, 1 a check failed, 2 could not analyse.`;

/** Runs one command line, and gives its exit code. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  const terminal = openTerminal(host);
  try {
    await createProgram(terminal).parseAsync(args, { from: 'user' });
    return terminal.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.failed;
    reportFailure(error, terminal);
    return EXIT.failed;
  } finally {
    terminal.progress('');
  }
}

export function createProgram(terminal: Terminal): Command {
  const program = new Command('preimage')
    .description(manifest.description)
    .version(manifest.version, '--version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', 'Print the help of a command')
    .addHelpText('after', EXAMPLES)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ writeOut: terminal.write, writeErr: (text) => terminal.log(...text.trimEnd().split('\n')) })
    .enablePositionalOptions()
    .exitOverride();
  for (const create of COMMANDS) program.addCommand(inherit(create(terminal), program));
  return program;
}

function inherit(command: Command, parent: Command): Command {
  command.copyInheritedSettings(parent);
  for (const child of command.commands) inherit(child, command);
  return command;
}

function reportFailure(error: unknown, terminal: Terminal): void {
  if (error instanceof InputError) {
    for (const fault of [...error.warnings, ...error.faults]) terminal.warn(fault);
    return;
  }
  const { message, stack = '' } = error instanceof Error ? error : new Error(String(error));
  const fix = 'This is a fault in preimage. Please report it, with the trace that PREIMAGE_DEBUG=1 prints.';
  terminal.warn({ id: 'internal-error', severity: 'error', message, fix });
  if (terminal.env.PREIMAGE_DEBUG) terminal.log(...stack.split('\n'));
}
