import type { Image } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { isApplication } from '../../derivations/facts.ts';

/** What a what-if takes out of the image. */
export interface Loss {
  /** Of the executable. Absent if the Image has no sizes. */
  readonly fileBytes?: number;
  readonly classes: number;
  readonly methods: number;
  readonly modules: readonly string[];
  /** Methods outside the JDK. */
  readonly application: { readonly lost: number; readonly of: number };
}

export function lossBetween(before: Image, after: Image, layer: LayerPolicy): Loss {
  const own = ({ methods, classes, sources }: Image): number =>
    methods.filter(({ owner }) => isApplication(sources[classes[owner].source])).length;
  const kept = new Set(after.layers[layer].map(({ name }) => name));
  return {
    ...(before.sizes && after.sizes && { fileBytes: before.sizes.fileBytes - after.sizes.fileBytes }),
    classes: before.classes.length - after.classes.length,
    methods: before.methods.length - after.methods.length,
    modules: before.layers[layer].map(({ name }) => name).filter((name) => !kept.has(name)),
    application: { lost: own(before) - own(after), of: own(before) },
  };
}
