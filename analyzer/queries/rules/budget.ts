import { MEASURES, type Measure } from '../../../model/rules.ts';
import { NO_SIZES } from '../../../model/size.ts';
import { viewLayer } from '../../image/layer-view.ts';
import { measureSources, sumSizes } from '../summary.ts';
import type { Scope } from './layer-rules.ts';
import type { Violation } from './violation.ts';

export const MEASURE_WORDS: Readonly<Record<Measure, string>> = {
  modules: 'modules',
  classes: 'classes',
  methods: 'methods',
  bytecodeBytes: 'bytes of bytecode',
  resources: 'resources',
  resourceBytes: 'bytes of resources',
  fileBytes: 'bytes of the executable',
};
const LARGEST = 3;

/** `of` has names of JARs and modules; without it, the whole image is measured. */
export function budget(
  { image, policy }: Scope,
  max: Readonly<Partial<Record<Measure, number>>>,
  of?: readonly string[],
): Violation[] {
  const { sizes, builder } = measureSources(image);
  const { application, jdk } = viewLayer(image, policy);
  const shares = image.sources
    .map((source, index) => ({ ...source, fileBytes: 0, ...sizes[index] }))
    .filter(({ name, module }) => !of || of.includes(name) || (module !== undefined && of.includes(module)));
  const actual: Record<Measure, number> = {
    fileBytes: 0,
    ...sumSizes(of ? shares : [...shares, builder]),
    modules: [...application, ...jdk].filter((name) => !of || shares.some(({ module }) => module === name)).length,
  };
  return MEASURES.flatMap((measure) => {
    const limit = max[measure];
    if (limit !== undefined && measure === 'fileBytes' && !image.sizes) return [{ message: NO_SIZES }];
    if (limit === undefined || actual[measure] <= limit) return [];
    const excess = `${actual[measure]} ${MEASURE_WORDS[measure]} are ${actual[measure] - limit} over the budget of ${limit}.`;
    if (measure === 'modules' || shares.length < 2) return [{ message: excess }];
    const largest = shares
      .filter((share) => share[measure] > 0)
      .sort((a, b) => b[measure] - a[measure])
      .slice(0, LARGEST);
    return [
      { message: `${excess} Most are in ${largest.map((each) => `${each.name} (${each[measure]})`).join(', ')}.` },
    ];
  });
}
