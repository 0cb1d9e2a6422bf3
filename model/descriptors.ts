/** The JVM's descriptors (JVMS 4.3), to and from the type names of `names.ts`. */

export interface Signature {
  readonly parameters: readonly string[];
  readonly returns: string;
}

const KEYWORDS: Readonly<Record<string, string>> = {
  B: 'byte',
  C: 'char',
  D: 'double',
  F: 'float',
  I: 'int',
  J: 'long',
  S: 'short',
  V: 'void',
  Z: 'boolean',
};
const LETTERS = new Map(Object.entries(KEYWORDS).map(([letter, keyword]) => [keyword, letter]));

export function isPrimitive(typeName: string): boolean {
  return LETTERS.has(typeName);
}

/** `[Ljava/lang/String;` gives `java.lang.String[]`. */
export function typeNameOf(descriptor: string): string {
  let dimensions = 0;
  while (descriptor[dimensions] === '[') dimensions++;
  const element = KEYWORDS[descriptor[dimensions]] ?? descriptor.slice(dimensions + 1, -1).replaceAll('/', '.');
  return dimensions === 0 ? element : element + '[]'.repeat(dimensions);
}

/** `java.lang.String[]` gives `[Ljava/lang/String;`. */
export function descriptorOf(typeName: string): string {
  if (typeName.endsWith('[]')) return `[${descriptorOf(typeName.slice(0, -2))}`;
  return LETTERS.get(typeName) ?? `L${typeName.replaceAll('.', '/')};`;
}

/** The descriptor of each parameter of a method, then that of its result. */
export function splitDescriptor(descriptor: string): string[] {
  const parts: string[] = [];
  let at = 1;
  while (at < descriptor.length && descriptor[at] !== ')') {
    const start = at;
    while (descriptor[at] === '[') at++;
    at = descriptor[at] === 'L' ? descriptor.indexOf(';', at) + 1 || descriptor.length : at + 1;
    parts.push(descriptor.slice(start, at));
  }
  parts.push(descriptor.slice(at + 1));
  return parts;
}

export function parseSignature(descriptor: string): Signature {
  const names = splitDescriptor(descriptor).map(typeNameOf);
  return { parameters: names.slice(0, -1), returns: names[names.length - 1] };
}
