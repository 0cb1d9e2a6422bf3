import type { Diagnostic } from '../model/diagnostic.ts';
import type { Environment } from '../model/request.ts';
import { formatDiagnostic } from './formats/diagnostic.ts';
import { formatJson } from './formats/json.ts';
import { dim, renderLine, renderLines } from './formats/style.ts';
import { MAX_COLUMNS } from './formats/text.ts';

export const EXIT = { done: 0, found: 1, failed: 2 } as const;

export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** What the command line uses of its process. */
export interface Host {
  readonly cwd: string;
  readonly env: Environment;
  readonly stdout: Stream;
  readonly stderr: Stream;
  /** Ends `--watch`. */
  readonly signal?: AbortSignal;
  /** Readies the process for an analysis. Only a host that owns its process has one. */
  readonly beforeAnalysis?: () => Promise<void>;
}

/** A command's only way out. Results go to stdout, and all else to stderr. */
export interface Terminal extends Pick<Host, 'cwd' | 'env' | 'signal' | 'beforeAnalysis'> {
  /** Whether results go to a person, and not to a file or a program. */
  readonly interactive: boolean;
  /** The width to wrap prose at. */
  readonly columns: number;
  /** One of `EXIT`, or for `capture` the status of the user's command. */
  exitCode: number;
  /** Styled lines. Control characters in them, line breaks too, are spelt out. */
  print(lines: readonly string[]): void;
  printJson(value: unknown): void;
  /** A document whose format has done its own escaping. */
  write(text: string): void;
  log(...lines: string[]): void;
  warn(diagnostic: Diagnostic): void;
  /** A line that the next output replaces, on a terminal only. Empty text clears it. */
  progress(text: string): void;
}

const CLEAR_LINE = '\r\x1b[2K';

export function openTerminal({ cwd, env, stdout, stderr, signal, beforeAnalysis }: Host): Terminal {
  const interactive = (stream: Stream): boolean => stream.isTTY === true && env.TERM !== 'dumb';
  const colored = (stream: Stream): boolean =>
    env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : !env.NO_COLOR && interactive(stream);
  let showsProgress = false;

  function progress(text: string): void {
    if (!interactive(stderr) || (text === '' && !showsProgress)) return;
    stderr.write(CLEAR_LINE + renderLine(dim(text.slice(0, (stderr.columns || 80) - 1)), colored(stderr)));
    showsProgress = text !== '';
  }

  function send(stream: Stream, text: string): void {
    progress('');
    if (text !== '') stream.write(text);
  }

  const log = (...lines: string[]): void => send(stderr, renderLines(lines, colored(stderr)));
  return {
    cwd,
    env,
    signal,
    beforeAnalysis,
    interactive: interactive(stdout),
    columns: Math.min(stdout.columns || MAX_COLUMNS, MAX_COLUMNS),
    exitCode: EXIT.done,
    print: (lines) => send(stdout, renderLines(lines, colored(stdout))),
    printJson: (value) => send(stdout, formatJson(value)),
    write: (text) => send(stdout, text),
    log,
    warn: (diagnostic) => log(...formatDiagnostic(diagnostic, cwd)),
    progress,
  };
}
