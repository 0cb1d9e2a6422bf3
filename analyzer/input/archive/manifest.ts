import type { Diagnostic } from '../../../model/diagnostic.ts';
import type { Placed } from '../../../model/place.ts';
import type { Container } from './container.ts';
import { decodeText, encodingOf, utf16ByteOrder } from './text.ts';

export const MANIFEST_NAME = 'META-INF/MANIFEST.MF';

/** The main section of a manifest. Case does not count in the name of an attribute. */
export interface Manifest {
  get(attribute: string): Placed<string> | undefined;
}

/** A container without a manifest has one with no attributes. */
export function readManifest(container: Container): Manifest {
  const attributes = new Map<string, Placed<string>>();
  for (const { line, text } of mainSection(container.read(MANIFEST_NAME) ?? Buffer.alloc(0))) {
    const colon = text.indexOf(':');
    if (colon < 0) continue;
    const place = { file: container.path, entry: MANIFEST_NAME, line };
    attributes.set(text.slice(0, colon).toLowerCase(), { value: text.slice(colon + 1).trim(), place });
  }
  return { get: (attribute) => attributes.get(attribute.toLowerCase()) };
}

const ATTRIBUTES_OF_BUILD = /^(?:Main-Class|Class-Path|Add-Opens|Add-Exports|Multi-Release|Automatic-Module-Name)$/i;
const MAX_LINE_BYTES = 511;

/** `readManifest` is lenient. This is the first thing in the main section that the JDK refuses, or loses. */
export function manifestFaultOf(container: Container): Diagnostic | undefined {
  const bytes = container.read(MANIFEST_NAME) ?? Buffer.alloc(0);
  const fault = (severity: 'error' | 'warning', line: number, message: string, fix: string): Diagnostic => {
    const place = { file: container.path, entry: MANIFEST_NAME, line };
    return { id: 'invalid-manifest', severity, message, place, fix };
  };
  const encoding = encodingOf(bytes);
  if (encoding === 'UTF-16' || encoding === 'UTF-8 with a byte-order mark') {
    const message = `The manifest is saved as ${encoding}, which Java cannot read.`;
    return fault('error', 1, message, 'Save it as UTF-8 without a byte-order mark.');
  }
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  for (const [index, line] of lines.entries()) {
    if (line === '') return undefined;
    if (line.length > MAX_LINE_BYTES) {
      return fault(
        'error',
        index + 1,
        'The line is too long for a manifest.',
        'Continue it on lines that start with a space.',
      );
    }
    if (index === lines.length - 1) {
      const name = mainSection(bytes).at(-1)?.text.split(':', 1)[0] ?? '';
      const message = `Java ignores ${name}, because its line does not end with a line break.`;
      return ATTRIBUTES_OF_BUILD.test(name) ? fault('warning', index + 1, message, 'Add one.') : undefined;
    }
    if (!/^[\w-]{1,70}: /.test(line) && !(index > 0 && line.startsWith(' '))) {
      return fault(
        'error',
        index + 1,
        'Java cannot read this line of the manifest.',
        'Write Name: value, with a space after the colon.',
      );
    }
  }
  return undefined;
}

/** Lines are wrapped at 72 bytes, even within a character, so they are joined as bytes and decoded afterwards. */
function mainSection(bytes: Buffer): { line: number; text: string }[] {
  const raw = (utf16ByteOrder(bytes) ? Buffer.from(decodeText(bytes)) : bytes).toString('latin1');
  const [section] = raw.split(/\n\r?\n|\r\r/, 1);
  const joined: { line: number; text: string }[] = [];
  section.split(/\r\n?|\n/).forEach((text, index) => {
    const previous = joined.at(-1);
    if (previous && text.startsWith(' ')) previous.text += text.slice(1);
    else joined.push({ line: index + 1, text });
  });
  return joined.map(({ line, text }) => ({ line, text: decodeText(Buffer.from(text, 'latin1')) }));
}
