/**
 * An Image as one JSON document with a section on each line. The reader parses and checks a line when its section is
 * first used, so a summary does not pay for the call graph. A document that another tool has reformatted is read whole.
 */
import { InputError } from '../../model/diagnostic.ts';
import { IMAGE_VERSION, type Image } from '../../model/image.ts';
import { decodeText } from '../input/archive/text.ts';
import { faultOf, SECTIONS, type Section } from './image-shape.ts';

const OPTIONAL_SECTIONS: readonly Section[] = ['needs', 'sizes'];
const NEWLINE = 0x0a;
const SAVE_AGAIN = 'Save it again with `preimage analyze --save FILE`.';

/** In pieces, as one string of it all would take several times the memory. */
export function encodeImage(image: Image): Buffer[] {
  const lines = Object.entries(image).flatMap(([name, section], index) => [
    Buffer.from(`${index === 0 ? '{' : ','}\n"${name}":`),
    Buffer.from(JSON.stringify(section)),
  ]);
  return [...lines, Buffer.from('\n}\n')];
}

/** `trusted` skips the checks of each section, for bytes that are known to be those that `encodeImage` gave. */
export function decodeImage(bytes: Buffer, file: string, { trusted = false } = {}): Image {
  const refuse = (message: string): never => {
    throw new InputError({ id: 'invalid-image', message, place: { file }, fix: SAVE_AGAIN });
  };
  const parse = (json: Buffer): unknown => {
    try {
      return JSON.parse(json.toString());
    } catch {
      return refuse('This is not a saved Image, or it was cut short: it is not valid JSON.');
    }
  };
  const readers = readLines(bytes, parse) ?? readWhole(parse(Buffer.from(decodeText(bytes))));
  const version = readers.get('version')?.();
  if (typeof version !== 'number' || !readers.has('build')) refuse('This JSON file is not a saved Image.');
  if (version !== 1 && version !== IMAGE_VERSION) {
    refuse(`This Image has format version ${version}, and this preimage reads versions 1 and ${IMAGE_VERSION}.`);
  }
  const missing = !trusted && SECTIONS.find((section) => !OPTIONAL_SECTIONS.includes(section) && !readers.has(section));
  if (missing) refuse(`The saved Image is damaged: it has no "${missing}".`);

  const image = {} as Image;
  for (const [name, read] of readers) {
    const get = (): unknown => {
      const value = read();
      const fault = !trusted && faultOf(name as Section, value, image);
      if (fault) refuse(`The saved Image is damaged: ${fault}.`);
      Object.defineProperty(image, name, { value });
      return value;
    };
    Object.defineProperty(image, name, { get, enumerable: true, configurable: true });
  }
  return image;
}

type Readers = Map<string, () => unknown>;

function readLines(bytes: Buffer, parse: (json: Buffer) => unknown): Readers | undefined {
  if (bytes.toString('latin1', 0, 3) !== '{\n"' || bytes.toString('latin1', bytes.length - 3) !== '\n}\n') return;
  const readers: Readers = new Map();
  const last = bytes.length - 3;
  for (let start = 2; start < last; ) {
    const end = bytes.indexOf(NEWLINE, start);
    const key = /^"(\w+)":/.exec(bytes.toString('latin1', start, start + 40));
    if (!key) return;
    const json = bytes.subarray(start + key[0].length, end === last ? end : end - ','.length);
    readers.set(key[1], () => parse(json));
    start = end + 1;
  }
  return readers;
}

function readWhole(document: unknown): Readers {
  return new Map(Object.entries(document ?? {}).map(([name, value]) => [name, () => value]));
}
