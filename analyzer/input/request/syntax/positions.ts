import { partitionPoint } from '../../../../model/collections.ts';
import type { Place } from '../../../../model/place.ts';

/** Gives the line and column of any offset into the text of `file`. */
export function placesIn(text: string, file: Place): (offset: number) => Place {
  const starts = [0];
  const lineBreak = /\r\n?|\n/g;
  while (lineBreak.test(text)) starts.push(lineBreak.lastIndex);
  return (offset) => {
    const line = partitionPoint(starts, (start) => start <= offset);
    return { ...file, line, column: offset - starts[line - 1] + 1 };
  };
}

/** `U+00A0`, for a character that cannot be told by its look. */
export function formatCodePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
