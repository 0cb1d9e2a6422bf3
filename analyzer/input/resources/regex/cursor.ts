import { PatternError } from '../name-pattern.ts';

/** A position in the text of a regex, and the inline flags that are in force there. */
export class Cursor {
  flags = '';
  private at = 0;
  private readonly text: string;

  constructor(source: string) {
    this.text = unquote(source);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Moves past what a sticky regex matches here, if it does. */
  take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.at;
    const match = token.exec(this.text) ?? undefined;
    this.at += match?.[0].length ?? 0;
    return match;
  }

  /** Like `take`, at a place where `(?x)` allows spaces and comments. */
  token(token: RegExp): RegExpExecArray | undefined {
    if (this.has('x')) this.take(/(?:[ \t-\r]|#.*)*/y);
    return this.take(token);
  }

  expect(token: RegExp, fault: string): RegExpExecArray {
    return this.token(token) ?? this.fail(fault);
  }

  fail(fault: string): never {
    throw new PatternError(`is not a valid Java regex: ${fault}`);
  }
}

/** Spells each character between `\Q` and `\E` as an escape, so that the parser need not know of quotation. */
function unquote(source: string): string {
  return source.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : quoted.replace(/./gsu, (char) => `\\x{${char.codePointAt(0)?.toString(16)}}`),
  );
}
