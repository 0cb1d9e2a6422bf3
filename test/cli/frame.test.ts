import { describe, expect, test } from 'vitest';
import { PUBLIC_OPTIONS } from '../../analyzer/input/request/options/public-options.ts';
import { BuildCommand, formatOption, ImageCommand } from '../../cli/build-command.ts';
import { bold } from '../../cli/formats/style.ts';
import { formatBytes, formatNumber, table, wrap } from '../../cli/formats/text.ts';
import { createProgram } from '../../cli/run.ts';
import { openTerminal } from '../../cli/terminal.ts';
import { runCli } from './run-cli.ts';

function capture({ isTTY = false, env = {} } = {}) {
  const output = { stdout: '', stderr: '' };
  const stream = (name: 'stdout' | 'stderr') => ({ isTTY, write: (text: string) => (output[name] += text) });
  return { output, terminal: openTerminal({ cwd: '/', env, stdout: stream('stdout'), stderr: stream('stderr') }) };
}

describe('arguments', () => {
  test.each([
    ['S -cp a Main --format json', ['S'], 'json', '-cp a Main'],
    ['--format=json -p mods S -m a/B @more', ['S'], 'json', '-p mods -m a/B @more'],
    ['S T -jar a.jar', ['S', 'T'], 'text', '-jar a.jar'],
    ['S -o --format --exclude-config --from --jdk', ['S'], 'text', '-o --format --exclude-config --from --jdk'],
    ['S -H:+Foo -- --format json --', ['S'], 'text', '-H:+Foo --format json --'],
  ])('%s', (line, operands, format, theirs) => {
    const command = new ImageCommand('x', capture().terminal).argument('<a>').argument('[b]');
    command.addOption(formatOption('text', 'json')).parse(line.split(' '), { from: 'user' });
    expect([command.args, command.opts().format, command.buildArguments.join(' ')]).toEqual([operands, format, theirs]);
  });

  test('no option of ours has a name that native-image uses, but two that mean the same', () => {
    const commands = createProgram(capture().terminal).commands.flatMap((command) => [command, ...command.commands]);
    const names = commands
      .filter((command) => command instanceof BuildCommand)
      .flatMap((command) => command.options.flatMap(({ long, short }) => [long ?? '', short ?? '']));
    expect(new Set(names.filter((name) => PUBLIC_OPTIONS.has(name)))).toEqual(new Set(['--verbose', '--dry-run']));
  });
});

describe('exit codes', () => {
  test.each(['--help', '--version', 'check --help', 'help diff'])('%s is 0, on stdout', async (line) => {
    expect(await runCli(line.split(' '))).toEqual({ status: 0, stdout: expect.stringMatching(/\w/), stderr: '' });
  });

  test.each([
    ['', 'Usage: preimage'],
    ['analyse', 'Did you mean analyze?'],
    ['analyze --format yaml', 'text, json, facts'],
    ['analyze --from a.json -cp b', '-cp can have no effect'],
    ['analyze --from absent.json', 'there is no such file'],
    ['analyze -jar absent.jar', 'absent.jar'],
    ['analyze --watch --from a.json', 'cannot be used with'],
    ['check --fail-onn warning', 'Did you mean --fail-on?'],
    ['diff', "missing required argument 'old'"],
  ])('"%s" is 2, on stderr', async (line, message) => {
    const result = await runCli(line.split(' ').filter(Boolean));
    expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(result.stderr).not.toContain('internal-error');
  });
});

describe('the terminal', () => {
  const hostile = 'a\x1b[2J\n\x9b\u202eb';

  test("spells out what in a user's name could drive it, and still colours", () => {
    const { output, terminal } = capture({ isTTY: true });
    terminal.print([bold(hostile)]);
    expect(output.stdout).toBe('\x1b[1ma\\u001b[2J\\u000a\\u009b\\u202eb\x1b[22m\n');
  });

  test('prints JSON that is as safe, and means the same', () => {
    const { output, terminal } = capture();
    terminal.printJson([hostile, 'é😀']);
    expect(JSON.parse(output.stdout)).toEqual([hostile, 'é😀']);
    expect(output.stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });

  test.each([{ isTTY: false }, { isTTY: true, env: { TERM: 'dumb' } }])('%j has no colour and no progress', (host) => {
    const { output, terminal } = capture(host);
    terminal.progress('working');
    terminal.print([bold('done')]);
    expect(output).toEqual({ stdout: 'done\n', stderr: '' });
  });

  test('clears the progress before a result', () => {
    const { output, terminal } = capture({ isTTY: true, env: { NO_COLOR: '1' } });
    terminal.progress('working');
    terminal.print([bold('done')]);
    expect(output).toEqual({ stdout: 'done\n', stderr: '\r\x1b[2Kworking\r\x1b[2K' });
  });
});

test('layout', () => {
  expect([0, 999, 1000, 1234567].map(formatNumber)).toEqual(['0', '999', '1,000', '1,234,567']);
  expect([999, 1000, 999_949, 999_950].map(formatBytes)).toEqual(['999 B', '1.0 kB', '999.9 kB', '1.0 MB']);
  expect(
    table(
      [
        [bold('a'), '1'],
        ['bcd', '22'],
      ],
      'lr',
    ),
  ).toEqual([`${bold('a')}     1`, 'bcd  22']);
  expect(wrap('a bb --a-long-flag c', 4)).toEqual(['a bb', '--a-long-flag', 'c']);
});
