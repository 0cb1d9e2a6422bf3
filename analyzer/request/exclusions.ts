import { InputError } from '../../model/diagnostic.ts';
import type { Place } from '../../model/place.ts';
import type { Exclusion } from './draft.ts';
import type { Argument } from './options/arguments.ts';

export function javaPattern(pattern: string, place: Place): RegExp {
  const quoted = pattern.replace(/\\Q(.*?)(?:\\E|$)/gs, (_, text: string) => text.replace(/[^\w/]/g, '\\$&'));
  try {
    return new RegExp(quoted);
  } catch {
    throw new InputError({ id: 'invalid-value', message: `${pattern} is not a regular expression.`, place });
  }
}

export function exclusionOf({ values: [jar, resource], place }: Argument): Exclusion {
  return { jar: javaPattern(jar, place), resource: javaPattern(resource, place), place };
}
