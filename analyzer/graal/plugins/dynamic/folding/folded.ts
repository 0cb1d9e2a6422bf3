/** The constants that reflective calls fold to, and what the models of such calls share. */

import { allOrNone } from '../../../../../model/collections.ts';
import { ANYTHING, type Content, type HeapObject } from '../../../../jvm/constants.ts';
import type { Hierarchy } from '../../../../jvm/hierarchy.ts';
import type { LookupRights } from '../../../../jvm/lookup-rights.ts';
import type { ModelTable } from '../../../../jvm/model-table.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../../../jvm/types.ts';
import type { Argument, Call, CallModel, Folding } from '../../../../pointsto/listener.ts';
import { foldedAt } from '../provenance.ts';

export type CallModels = ModelTable<CallModel>;

/** An object that the builder makes in place of a call. Later calls fold on what it stands for. */
export class Folded implements HeapObject {
  constructor(
    readonly type: JavaType,
    readonly meaning: {
      /** Set for a `Method`, a `Constructor` or a method handle. */
      readonly method?: JavaMethod;
      /** Set for a `Field`, or a handle to one. */
      readonly field?: JavaField;
      /** Set for a `MethodType`: the result, then the parameters. */
      readonly signature?: readonly JavaType[];
      /** Set for a `MethodHandles.Lookup`. */
      readonly rights?: LookupRights;
    } = {},
  ) {}

  contentsOf(): readonly Content[] {
    return [ANYTHING];
  }

  elements(): readonly Content[] {
    return [];
  }
}

export function meaningOf(argument: Argument): Folded['meaning'] {
  return argument instanceof Folded ? argument.meaning : {};
}

/** A `Class[]` that the caller fills in place with constants. Null stands for an empty one. */
export function classesOf(argument: Argument): JavaType[] | undefined {
  if (argument === null) return [];
  if (!Array.isArray(argument)) return undefined;
  return allOrNone(argument.map((element) => (element instanceof JavaType ? element : undefined)));
}

export function descriptorsOf(types: readonly JavaType[]): string {
  return types.map(({ descriptor }) => descriptor).join('');
}

/** A look-up that is sure to fail becomes its exception, so the code after it is dead. */
export function failing(hierarchy: Hierarchy, call: Call, exception: string, onKept?: () => void): Folding {
  const type = hierarchy.get(`java.lang.${exception}`);
  return {
    kind: 'throws',
    facts() {
      onKept?.();
      return [{ kind: 'instantiated', type, ...foldedAt(call) }];
    },
  };
}
