/** The work of `preimage trim`. */
import { findSavings } from '../analyzer/queries/trim.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import { NO_SIZES } from '../model/size.ts';
import { formatTrim, trimDocument } from './formats/trim.ts';
import type { Terminal } from './terminal.ts';
import { analyzerFor } from './what-if.ts';

export interface TrimOptions {
  readonly format: 'text' | 'json';
  readonly top: number;
}

export async function trim(image: Image, { format, top }: TrimOptions, terminal: Terminal): Promise<void> {
  const { sizes } = image;
  if (!sizes) throw new InputError({ id: 'no-sizes', message: NO_SIZES });
  const found = await findSavings(image, analyzerFor(image, terminal), top);
  if (format === 'json') terminal.printJson(trimDocument(found, sizes, terminal.cwd));
  else terminal.print(formatTrim(found, sizes, terminal));
}
