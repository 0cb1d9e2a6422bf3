import { InputError } from '../../../model/diagnostic.ts';
import type { Place } from '../../../model/place.ts';
import { PatternError } from '../resources/name-pattern.ts';
import { compileRegex, type JavaRegex } from '../resources/regex.ts';

export type JavaPattern = Pick<JavaRegex, 'find' | 'matches'>;

/** A regex whose faults, in compiling or in matching, are errors at the place where it was written. */
export function javaPattern(source: string, place: Place): JavaPattern {
  function placed<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      throw new InputError({ id: 'invalid-value', message: `The pattern ${source} ${error.message}.`, place });
    }
  }
  const regex = placed(() => compileRegex(source));
  return { find: (text) => placed(() => regex.find(text)), matches: (text) => placed(() => regex.matches(text)) };
}
