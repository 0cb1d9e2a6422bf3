import { InputError } from './diagnostic.ts';

export const GRAALVM_RELEASES = [21, 25] as const;
export type Graalvm = (typeof GRAALVM_RELEASES)[number];
export const NEWEST_GRAALVM = 25;

export function parseGraalvm(text: string): Graalvm {
  const graalvm = GRAALVM_RELEASES.find((release) => String(release) === text);
  if (graalvm) return graalvm;
  throw new InputError({ id: 'x', message: text });
}
