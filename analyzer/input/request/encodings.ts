/** Decodes the text files of a build, and reports an encoding that `native-image` does not expect. */
import type { Place } from '../../../model/place.ts';
import { decodeText, encodingOf } from '../archive/text.ts';
import { type Draft, reportRejected } from './draft.ts';
import { placesIn } from './syntax/positions.ts';

const ID = 'wrong-encoding';
const SAVE_AS_UTF8 = 'Save it as UTF-8 without a byte-order mark.';
const NON_ASCII = /\P{ASCII}/u;

/** For args files and JSON files, which `native-image` reads as plain UTF-8. */
export function decodeUtf8File(draft: Draft, bytes: Buffer, file: Place): string {
  const [text, encoding] = [decodeText(bytes), encodingOf(bytes)];
  // The launcher drops a byte-order mark along with a comment that follows it directly.
  const isHarmless = encoding === 'UTF-8' || (encoding === 'UTF-8 with a byte-order mark' && text.startsWith('#'));
  if (encoding === 'Latin-1') {
    reportNonAscii(draft, text, file, 'is not saved as UTF-8', SAVE_AS_UTF8);
  } else if (!isHarmless) {
    const message = `The file is saved as ${encoding}, which native-image cannot read.`;
    const place = { ...file, line: 1, column: 1 };
    reportRejected(draft, { id: ID, severity: 'error', message, place, fix: SAVE_AS_UTF8 });
  }
  return text;
}

/** `native-image` reads a properties file as Latin-1. Any bytes are valid there, so it never fails on them. */
export function decodePropertiesFile(draft: Draft, bytes: Buffer, file: Place): string {
  const [text, encoding] = [decodeText(bytes), encodingOf(bytes)];
  const losesFirstKey = encoding === 'UTF-8 with a byte-order mark' && /^[ \t]*\w/.test(text);
  if (encoding === 'UTF-16' || losesFirstKey) {
    const message = `The file is saved as ${encoding}, so native-image ignores ${losesFirstKey ? 'its first key' : 'it'}.`;
    const place = { ...file, line: 1, column: 1 };
    reportRejected(draft, { id: ID, severity: 'warning', message, place, fix: SAVE_AS_UTF8 });
  } else if (encoding !== 'Latin-1') {
    reportNonAscii(draft, text, file, 'is saved as UTF-8 in a properties file', 'Write it as a \\uXXXX escape.');
  }
  return text;
}

function reportNonAscii(draft: Draft, text: string, file: Place, cause: string, fix: string): void {
  const withoutComments = text.replace(/^[ \t]*[#!].*/gm, (comment) => ' '.repeat(comment.length));
  const found = NON_ASCII.exec(withoutComments);
  if (!found) return;
  const message = `The character ${found[0]} ${cause}, so native-image misreads it.`;
  reportRejected(draft, { id: ID, severity: 'warning', message, place: placesIn(text, file)(found.index), fix });
}
