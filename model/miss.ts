/** The names of what stayed out of the image. */
export interface Misses {
  /** For each of `Image.sources`, its classes that are not reachable. */
  readonly classes: readonly (readonly string[])[];
}
