import { InputError } from '../../model/diagnostic.ts';
import type { Exclusion } from './draft.ts';
import type { Argument } from './options/arguments.ts';

export function exclusionOf({ values, place }: Argument): Exclusion {
  const [jar, resource] = values.map((pattern) => {
    const quoted = pattern.replace(/\\Q(.*?)(?:\\E|$)/gs, (_, text: string) => text.replace(/[^\w/]/g, '\\$&'));
    try {
      return new RegExp(quoted);
    } catch {
      throw new InputError({ id: 'invalid-value', message: `${pattern} is not a regular expression.`, place });
    }
  });
  return { jar, resource, place };
}
