/** The `${…}` placeholders of a `native-image.properties`. */
import { jdkIfAny } from './choose-release.ts';
import type { Draft, Word } from './draft.ts';

/** What the placeholders of one file stand for. */
export interface Scope {
  /** `${.}` */
  readonly folder: string;
  /** `${*}`. If it has the form `a:1,b:2`, it also gives `${a}` and `${b}`. */
  readonly parameter?: string;
}

/** The launcher leaves a placeholder that has no value as it is. */
export function fillPlaceholders(draft: Draft, word: Word, scope: Scope): Word {
  const value = word.value.replace(/\$\{([^}]*)\}/g, (written, key: string) => {
    const filled = placeholderValue(draft, key, scope);
    if (filled === undefined) {
      const message = `Nothing gives a value for ${written}, so it is passed on as it is.`;
      draft.warn({ id: 'missing-placeholder', severity: 'note', message, place: word.place });
    }
    return filled ?? written;
  });
  return { ...word, value };
}

function placeholderValue(draft: Draft, key: string, { folder, parameter }: Scope): string | undefined {
  if (key === '.') return folder;
  if (key === '*') return parameter;
  if (key === 'java.home') return jdkIfAny(draft, draft.release.graalvm)?.home;
  const pair = parameter?.split(',').find((item) => item.startsWith(`${key}:`));
  return pair?.slice(key.length + 1);
}
