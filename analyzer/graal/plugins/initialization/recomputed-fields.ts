/** What `@RecomputeFieldValue` and `@InjectAccessors` do to a field. */

import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { construct } from '../../../hosted/dispatch.ts';
import { type JavaValue, someValue } from '../../../hosted/values.ts';
import { ANYTHING, type Content } from '../../../jvm/constants.ts';
import type { JavaField, JavaMethod } from '../../../jvm/types.ts';
import type { Build } from '../../build.ts';
import { aliasOf } from '../substitutions/members.ts';

/** Undefined where the field keeps what it held. */
export function recomputedContents(
  field: JavaField,
  held: readonly Content[],
  jvm: BuildTimeJvm,
  contentsOf: (value: JavaValue) => Content[],
): Content[] | undefined {
  const recomputed = aliasOf(field.definition)?.recomputed;
  if (!recomputed) return undefined;
  const { kind, className, name } = recomputed;
  const type = jvm.hierarchy.find(className);
  const newInstance = (): Content[] =>
    contentsOf((type && jvm.evaluate(() => construct(jvm, type, '()V'))) ?? someValue(type));
  switch (kind) {
    case 'Reset':
      return [field.isPrimitive ? 0 : null];
    case 'NewInstance':
      return newInstance();
    case 'NewInstanceWhenNotNull':
      return held.flatMap((content) => (content === null ? [null] : newInstance()));
    case 'FromAlias': {
      const alias = type?.field(name);
      return alias ? contentsOf(jvm.getStatic(alias)) : [ANYTHING];
    }
    default:
      return [ANYTHING];
  }
}

/** The field whose offset a field holds, and which is therefore read and written unseen. */
export function fieldBehindOffset({ hierarchy }: Build, field: JavaField): JavaField | undefined {
  const recomputed = aliasOf(field.definition)?.recomputed;
  return recomputed?.kind === 'FieldOffset' ? hierarchy.find(recomputed.className)?.field(recomputed.name) : undefined;
}

/** The method that stands in for each read or each write of a field. */
export function accessorOf({ hierarchy }: Build, field: JavaField, access: 'get' | 'set'): JavaMethod | undefined {
  const className = aliasOf(field.definition)?.accessors;
  const accessors = className === undefined ? undefined : hierarchy.find(className);
  return (
    accessors &&
    (accessors.method(access) ?? accessors.method(access + field.name[0].toUpperCase() + field.name.slice(1)))
  );
}

/** Does the image get another value than the one that the field has in the builder? */
export function isRecomputed(field: JavaField): boolean {
  const alias = aliasOf(field.definition);
  return alias !== undefined && (alias.recomputed !== undefined || alias.accessors !== undefined);
}
