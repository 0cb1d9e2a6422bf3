/**
 * The names in a file, whatever its format. XML, YAML, properties and templates all spell a class or a path out, and a
 * word that is no name on the paths is dropped later, so nothing is parsed.
 */
import { weaklyMemoized } from '../../../model/collections.ts';
import { decodeText } from '../../input/archive/text.ts';
import { wordOf } from '../members.ts';
import type { Resource } from './resource-index.ts';

export interface Token {
  readonly text: string;
  /** Of its first use. Undefined in a binary file. */
  readonly line?: number;
}

export interface FileText {
  /** Each run of the characters of names and paths, once. */
  readonly tokens: readonly Token[];
  /** Its identifiers, as `wordOf` spells them. */
  readonly words: ReadonlySet<string>;
  /** The identifiers that follow a dot, if the file has expressions such as `${item.name}`. */
  readonly selectors?: ReadonlySet<string>;
}

const LARGEST_FILE = 512 << 10;
const MEDIA = /\.(png|jpe?g|gif|ico|svg|ttf|otf|woff2?|so|dll|dylib|jnilib|zip|gz|pdf|css|map)$/i;
const TOKEN = /[\p{L}\p{N}_$./*-]{2,250}/gu;
const EXPRESSION = /[$#*@]\{|\{[{%]|\$!?[a-z]\w*\.\w|<%|\$[a-z]\w*\$/;
const COMMENTS: readonly (readonly [RegExp, RegExp])[] = [
  [/\.(\w*xml|html?)$/, /<!--.*?(-->|$)/gs],
  [/\.(properties|ya?ml|conf|toml|ini)$/, /^[ \t]*#.*/gm],
];
const EMPTY: FileText = { tokens: [], words: new Set() };

export const textOf = weaklyMemoized(read);

function read({ name, source: { container } }: Resource): FileText {
  const bytes = MEDIA.test(name) || (container.sizeOf(name) ?? 0) > LARGEST_FILE ? undefined : container.read(name);
  if (!bytes) return EMPTY;
  const decoded = decodeText(bytes);
  const isBinary = decoded.includes('\0');
  // `DataOutput` writes a string after two bytes of length, and the second may look like a letter.
  const text = isBinary
    ? bytes.toString('latin1').replace(/\0+[^\0]|[\x80-\xff]/g, ' ')
    : withoutComments(name, decoded);

  const tokens = new Map<string, Token>();
  for (const [index, line] of text.split('\n').entries()) {
    for (const [token] of line.matchAll(TOKEN)) {
      if (!tokens.has(token)) tokens.set(token, isBinary ? { text: token } : { text: token, line: index + 1 });
    }
  }
  const wordsIn = (pattern: RegExp): Set<string> => new Set([...text.matchAll(pattern)].map(([word]) => wordOf(word)));
  return {
    tokens: [...tokens.values()],
    words: new Set([...wordsIn(/[\p{L}\p{N}_-]+/gu), ...wordsIn(/[\p{L}\p{N}_]+/gu)]),
    selectors: !isBinary && EXPRESSION.test(text) ? wordsIn(/(?<=[\w)\]]\??\.)[a-zA-Z]\w*/g) : undefined,
  };
}

/** The line breaks stay. */
function withoutComments(name: string, text: string): string {
  const comment = COMMENTS.find(([format]) => format.test(name))?.[1];
  return comment ? text.replace(comment, (found) => found.replace(/[^\n]+/g, '')) : text;
}
