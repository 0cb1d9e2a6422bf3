import type { Draft, Word } from '../draft.ts';
import type { Found } from '../files.ts';

export interface Repository {
  applyTo(draft: Draft, jar: Found, apply: (draft: Draft, words: readonly Word[]) => string[]): string[];
}
