/** One fact a line, in tab-separated columns: the form in which predictions are scored against the builder. */
import { type ImageOutline, methodNameOf, moduleOf } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { printable } from './style.ts';

const NONE = '-';

export function formatFacts(image: ImageOutline, policy: LayerPolicy): string {
  const rows = [
    ...image.classes
      .filter((type) => !type.generated)
      .map((type) => [
        'type',
        type.name,
        moduleOf(image, type) ?? NONE,
        type.instantiated ? 'instantiated' : NONE,
        type.initialization,
      ]),
    ...image.methods
      .filter((method) => !image.classes[method.owner].generated)
      .map((method) => ['method', methodNameOf(image, method)]),
    ...image.resources.map(({ name, module, kind }) => ['resource', name, module ?? NONE, kind]),
    ...image.layers[policy].map(({ name }) => ['layer', name]),
  ];
  return rows.map((row) => `${row.map(printable).join('\t')}\n`).join('');
}
