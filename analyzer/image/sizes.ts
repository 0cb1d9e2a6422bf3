import type { ResourceFact } from '../../model/resource.ts';
import type { Sizes } from '../../model/size.ts';
import { loadSizeFit, loadStaticData } from '../graal/profile/size-profile.ts';
import { sizeCaveats } from '../graal/size/caveats.ts';
import { heapContentsOf } from '../graal/size/heap-contents.ts';
import { machineCodeOf } from '../graal/size/machine-code.ts';
import { type Census, predictSizes, sum } from '../graal/size/model.ts';
import type { Analysis } from './analysis.ts';
import type { CodeOrder } from './code-facts.ts';

export function sizesOf(analysis: Analysis, order: CodeOrder, resources: readonly ResourceFact[]): Sizes {
  const { build, profile } = analysis;
  const { builder, error, coefficients } = loadSizeFit();
  const versions = { builder: profile.builder, jdk: Number.parseInt(build.program.jdk.version, 10) };
  const basis = {
    fittedFor: `GraalVM CE ${builder}, -O2, the serial collector and Linux x86-64, without the JDK's static C libraries`,
    error,
    caveats: sizeCaveats(build.request, versions, builder),
  };
  return { ...predictSizes(censusOf(analysis, order, resources), coefficients), basis };
}

export function censusOf(
  { fixedPoint, builder }: Analysis,
  order: CodeOrder,
  resources: readonly ResourceFact[],
): Census {
  const { counts, factories, dispatched } = machineCodeOf(fixedPoint, order.methods, order.methodIndices);
  const files = resources.flatMap(({ kind, copies }) => (kind === 'file' ? copies : []));
  return {
    codeCounts: counts,
    factories,
    ...heapContentsOf(fixedPoint, builder, order, dispatched, loadStaticData()),
    resources: { files: files.length, bytes: sum(files.map(({ bytes }) => bytes)) },
  };
}
