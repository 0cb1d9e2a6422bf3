import { weaklyMemoized } from '../../model/collections.ts';
import type { ImageContents } from '../../model/image.ts';
import type { FixContext } from '../input/modules/access-fix.ts';
import { modulesByName } from './layer-view.ts';
import { librariesOf } from './owners.ts';

/** What the fix for a refused access needs to know of an Image. */
export const fixContextOf = weaklyMemoized((image: ImageContents): FixContext => {
  const modules = modulesByName(image);
  const libraries = librariesOf(image);
  const { jvm, graalvm } = image.layers;
  return {
    descriptorOf: (module) => modules.get(module)?.descriptor,
    isOwn(module) {
      const source = image.sources[modules.get(module)?.source ?? -1];
      return source !== undefined && !libraries.has(source);
    },
    isInLayer: (module) => [jvm, graalvm].every((layer) => layer.some(({ name }) => name === module)),
  };
});
