import { sortedUnique } from '../../model/collections.ts';
import type { Finding } from '../../model/finding.ts';
import type { Image } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { BASELINE_VERSION, type Baseline } from '../../model/rules.ts';
import { describeMembership, groupOf, modulesByName } from '../image/layer-view.ts';
import type { Violation } from './rules/violation.ts';
import { stableName } from './stable-name.ts';

/** Accepts the layer as it is, and these findings. */
export function makeBaseline(image: Image, policy: LayerPolicy, findings: readonly Finding[]): Baseline {
  const ids = sortedUnique(findings.map(({ id }) => id));
  const subjectsOf = (id: string): string[] =>
    sortedUnique(findings.filter((each) => each.id === id).map(({ subject }) => stableName(subject)));
  return {
    version: BASELINE_VERSION,
    policy,
    layer: Object.fromEntries(membersOf(image, policy)),
    findings: Object.fromEntries(ids.map((id) => [id, subjectsOf(id)])),
  };
}

export function layerChanges(image: Image, baseline: Baseline): Violation[] {
  const now = membersOf(image, baseline.policy);
  const came = [...now.keys()].filter((name) => !Object.hasOwn(baseline.layer, name));
  const went = Object.entries(baseline.layer).filter(([name]) => !now.has(name));
  return [
    ...came.map((name) => ({
      message: `${name} came into the boot layer.`,
      subject: { kind: 'module', name } as const,
    })),
    ...went.map(([name, was]) => ({
      message: `${name} left the boot layer (was: ${was}).`,
      subject: { kind: 'module', name } as const,
    })),
  ];
}

export function accepts({ findings }: Baseline, { id, subject }: Finding): boolean {
  return Object.hasOwn(findings, id) && findings[id].includes(stableName(subject));
}

/** The accepted findings that are raised no more. */
export function outdatedIn(baseline: Baseline, findings: readonly Finding[]): Pick<Finding, 'id' | 'subject'>[] {
  const raised = new Set(findings.map(({ id, subject }) => `${id} ${stableName(subject)}`));
  return Object.entries(baseline.findings)
    .flatMap(([id, subjects]) => subjects.map((subject) => ({ id, subject })))
    .filter(({ id, subject }) => !raised.has(`${id} ${subject}`));
}

function membersOf(image: Image, policy: LayerPolicy): Map<string, string> {
  const modules = modulesByName(image);
  return new Map(
    image.layers[policy]
      .filter(({ name }) => groupOf(image, modules.get(name)) !== 'builder')
      // Which class is the first to use a module changes often, and would only be noise in a review.
      .map((member) => [member.name, member.reason.kind === 'used' ? 'used' : describeMembership(member, undefined)]),
  );
}
