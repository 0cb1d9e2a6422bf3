/** The case format: `key: value` header lines, then files, each under a line `-- path --`. */

export interface CaseFile {
  /** The words of every header line with this key. */
  header(key: string): string[];
  /** Contents by path, in the order of the text. */
  readonly files: ReadonlyMap<string, string>;
}

export function parseCase(text: string): CaseFile {
  const [head, ...sections] = text.split(/^-- (.+) --\n/m);
  const files = new Map<string, string>();
  for (let i = 0; i < sections.length; i += 2) files.set(sections[i], sections[i + 1]);
  return {
    header: (key) =>
      [...head.matchAll(new RegExp(`^${key}: (.*)`, 'gm'))].flatMap((line) => line[1].trim().split(/ +/)),
    files,
  };
}
