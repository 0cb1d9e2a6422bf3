import type { Place } from '../../../../model/place.ts';

/** Gives the line and column of any offset into the text of `file`. */
export function placesIn(text: string, file: Place): (offset: number) => Place {
  const starts = [0];
  const lineBreak = /\r\n?|\n/g;
  while (lineBreak.test(text)) starts.push(lineBreak.lastIndex);
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { ...file, line: low + 1, column: offset - starts[low] + 1 };
  };
}

/** `U+00A0`, for a character that cannot be told by its look. */
export function formatCodePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
