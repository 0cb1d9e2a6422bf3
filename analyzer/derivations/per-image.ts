import type { Image } from '../../model/image.ts';

/** Works something out on first use, and keeps it for as long as the Image lives. */
export function perImage<T>(compute: (image: Image) => T): (image: Image) => T {
  const known = new WeakMap<Image, T>();
  return (image) => {
    if (!known.has(image)) known.set(image, compute(image));
    return known.get(image) as T;
  };
}
