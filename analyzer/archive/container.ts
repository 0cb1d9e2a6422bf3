/** Bytes by name: a folder, a JAR, a jmod, or one module of a jimage. Names use `/`, and do not start with one. */
export interface Container {
  /** For messages: `/a/b.jar`, or `/a/b.jar!/lib/c.jar`. */
  readonly path: string;
  /** Every file, and every folder with a trailing `/`. */
  names(): readonly string[];
  has(name: string): boolean;
  /** Undefined when there is no such file. Throws an `InputError` when it is corrupt. */
  read(name: string): Buffer | undefined;
  /** The uncompressed size, without reading the file. */
  sizeOf(name: string): number | undefined;
}
