/**
 * Styled lines of text. A style is marked with a Unicode noncharacter and becomes an escape sequence only in
 * `renderLine`, after every control character was made visible: so no name from a JAR can drive the terminal.
 */

const SEQUENCES = ['1', '2', '22', '31', '32', '33', '36', '39'] as const;
const FIRST_MARK = 0xfdd0;
const MARKS = /[\ufdd0-\ufdd7]/g;
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

type Sequence = (typeof SEQUENCES)[number];
export type Style = (text: string) => string;

function style(on: Sequence, off: Sequence): Style {
  const [open, close] = [on, off].map((sequence) => String.fromCharCode(FIRST_MARK + SEQUENCES.indexOf(sequence)));
  return (text) => (text === '' ? '' : open + text + close);
}

export const bold = style('1', '22');
export const dim = style('2', '22');
export const red = style('31', '39');
export const green = style('32', '39');
export const yellow = style('33', '39');
export const cyan = style('36', '39');

export function unstyled(text: string): string {
  return text.replace(MARKS, '');
}

/** Spells out line breaks, escapes and changes of direction, as `\u001b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function renderLine(line: string, color = false): string {
  const text = printable(line);
  return color ? text.replace(MARKS, (mark) => `\x1b[${SEQUENCES[mark.charCodeAt(0) - FIRST_MARK]}m`) : unstyled(text);
}

export function renderLines(lines: readonly string[], color = false): string {
  return lines.map((line) => `${renderLine(line, color)}\n`).join('');
}

export function widthOf(text: string): number {
  return renderLine(text).length;
}
