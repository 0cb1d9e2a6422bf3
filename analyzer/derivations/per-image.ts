import { weaklyMemoized } from '../../model/collections.ts';
import type { Image } from '../../model/image.ts';

/** Works something out on first use, and keeps it for as long as the Image lives. */
export function perImage<T>(compute: (image: Image) => T): (image: Image) => T {
  return weaklyMemoized(compute);
}
