import { unpack } from '../packing.ts';
import type { Payload } from '../payload.ts';

export async function load<Name extends keyof Payload>(name: Name): Promise<Payload[Name]> {
  const text = atob(document.getElementById(name)?.textContent ?? '');
  const zipped = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) zipped[at] = text.charCodeAt(at);
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream('gzip'));
  return unpack(new Uint8Array(await new Response(stream).arrayBuffer())) as Payload[Name];
}
