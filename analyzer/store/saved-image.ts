import type { Image } from '../../model/image.ts';
import { readUserFile, writeAtomically } from './files.ts';
import { decodeImage, encodeImage } from './image-document.ts';

/** Writes the Image as JSON. A failure leaves an older file whole. */
export async function saveImage(image: Image, file: string): Promise<void> {
  await writeAtomically(file, encodeImage(image));
}

/** Reads what `saveImage` or `preimage analyze --save` wrote. */
export async function loadImage(file: string): Promise<Image> {
  return decodeImage(await readUserFile(file, 'the saved Image'), file);
}
