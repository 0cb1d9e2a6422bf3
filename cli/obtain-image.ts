import { resolve } from 'node:path';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import type { ImageOptions } from './build-command.ts';
import type { Terminal } from './terminal.ts';

export async function obtainImage(args: readonly string[], options: ImageOptions, terminal: Terminal): Promise<Image> {
  if (options.from === undefined || args.length > 0) {
    throw new InputError({ id: 'usage', message: 'Only a saved Image can be read so far.', fix: 'Pass --from FILE.' });
  }
  const { loadImage } = await import('../analyzer/store/saved-image.ts');
  const image = await loadImage(resolve(terminal.cwd, options.from));
  for (const warning of image.warnings) terminal.warn(warning);
  return image;
}
