/** Why a resource is not in the image. */
import type { Image } from '../../../model/image.ts';
import type { Answer } from './explanation.ts';
import { splitResource } from './presence.ts';
import { listed } from './wording.ts';

export function resourceOut(image: Image, subject: string): Answer | undefined {
  const { module, name } = splitResource(image, subject);
  const holders = image.sources.filter(
    (source, index) => (module ?? source.module) === source.module && image.misses.resources[index]?.includes(name),
  );
  if (holders.length === 0) return undefined;
  const message = `It lies in ${listed(holders.map((source) => source.name))}, but nothing includes it`;
  return { status: 'out', summary: `Resource ${name} is not in the image.`, reasons: [{ id: 'unmatched', message }] };
}
