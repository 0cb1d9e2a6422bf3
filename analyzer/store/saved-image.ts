import { InputError } from '../../model/diagnostic.ts';
import { IMAGE_VERSION, type Image } from '../../model/image.ts';
import { readUserFile, writeAtomically } from './files.ts';

export async function saveImage(image: Image, file: string): Promise<void> {
  await writeAtomically(file, JSON.stringify(image));
}

export async function loadImage(file: string): Promise<Image> {
  const image = JSON.parse((await readUserFile(file, 'the saved Image')).toString());
  if (image?.version !== IMAGE_VERSION) {
    throw new InputError({ id: 'invalid-image', message: 'This is not a saved Image.', place: { file } });
  }
  return image;
}
