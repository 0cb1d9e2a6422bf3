import type { Placed } from '../../../model/place.ts';
import type { Container } from './container.ts';
import { decodeText, utf16ByteOrder } from './text.ts';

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
