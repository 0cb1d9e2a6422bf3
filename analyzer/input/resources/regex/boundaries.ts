/** The parts of a regex that depend on lines and words. */
import type { Cursor } from './cursor.ts';
import { shorthandClass } from './named-classes.ts';
import type { CharTest, Tree } from './tree.ts';

type Holds = (text: string, at: number) => boolean;

const TERMINATORS = '\n\r\x85\u2028\u2029';

export function parseBoundary(cursor: Cursor): Tree | undefined {
  const token = cursor.token(/[.^$]|\\[AGzZbBR]/y)?.[0];
  if (token === undefined) return undefined;
  const terminators = cursor.has('d') ? '\n' : TERMINATORS;
  if (token === '.') return { kind: 'char', test: cursor.has('s') ? () => true : noneOf(terminators) };
  if (token === '\\R') return LINE_BREAK;
  return { kind: 'anchor', holds: anchor(token, cursor, terminators) };
}

const char = (code: number): Tree => ({ kind: 'char', test: (other) => other === code });
const LINE_BREAK: Tree = {
  kind: 'choice',
  parts: [
    { kind: 'sequence', parts: [char(13), char(10)] },
    { kind: 'char', test: (code) => `${TERMINATORS}\v\f`.includes(String.fromCodePoint(code)) },
  ],
};

function noneOf(terminators: string): CharTest {
  const codes = [...terminators].map((terminator) => terminator.charCodeAt(0));
  return (code) => (code > 13 && code < 0x85) || !codes.includes(code);
}

function anchor(token: string, cursor: Cursor, terminators: string): Holds {
  const pairs = terminators.includes('\r');
  const terminatorAt: Holds = (text, at) => at < text.length && terminators.includes(text[at]);
  const insidePair: Holds = (text, at) => pairs && text[at - 1] === '\r' && text[at] === '\n';
  const lineEnd: Holds = (text, at) => at === text.length || (terminatorAt(text, at) && !insidePair(text, at));
  const lastLineEnd: Holds = (text, at) => lineEnd(text, at) && text.length - at <= (insidePair(text, at + 1) ? 2 : 1);
  const lineStart: Holds = (text, at) =>
    at < text.length && (at === 0 || (terminatorAt(text, at - 1) && !insidePair(text, at)));
  switch (token) {
    case '^':
      return cursor.has('m') ? lineStart : (_, at) => at === 0;
    case '$':
      return cursor.has('m') ? lineEnd : lastLineEnd;
    case '\\Z':
      return lastLineEnd;
    case '\\z':
      return (text, at) => at === text.length;
    case '\\b':
    case '\\B': {
      const isWord = shorthandClass('w', cursor.has('U'));
      const wordAt: Holds = (text, at) => isWord(text.codePointAt(at) ?? 0);
      return (text, at) => (wordAt(text, at - 1) !== wordAt(text, at)) === (token === '\\b');
    }
    default:
      return (_, at) => at === 0;
  }
}
