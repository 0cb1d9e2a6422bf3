/** Where something was written. With no `file`, it is the command line. */
export interface Place {
  /** A file, a JAR, a folder on a path, or `$NAME` for an environment variable. */
  readonly file?: string;
  /** The entry within that JAR or folder. */
  readonly entry?: string;
  readonly line?: number;
  readonly column?: number;
  /** The argument that stands there, as it was written. */
  readonly argument?: string;
}

/** An item of the configuration, with its origin. */
export interface Placed<T> {
  readonly value: T;
  readonly place: Place;
}

export function formatPlace({ file, entry, line, column }: Place): string {
  if (file === undefined) return 'the command line';
  const name = entry === undefined ? file : `${file}!/${entry}`;
  return [name, line, line && column].filter((part) => part !== undefined).join(':');
}
