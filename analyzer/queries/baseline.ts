import { sortedUnique } from '../../model/collections.ts';
import type { Finding } from '../../model/finding.ts';
import type { Image } from '../../model/image.ts';
import { isBuilderModule, type LayerPolicy } from '../../model/module.ts';
import { BASELINE_VERSION, type Baseline, EVERY_MODULE } from '../../model/rules.ts';
import { listed } from '../../model/wording.ts';
import { describeMembership, groupOf, modulesByName } from '../image/layer-view.ts';
import { whyReads } from './rules/layer-rules.ts';
import type { Violation } from './rules/violation.ts';
import { stableName } from './stable-name.ts';

/** Accepts the layer as it is, with its edges, and these findings. */
export function makeBaseline(image: Image, policy: LayerPolicy, findings: readonly Finding[]): Baseline {
  const ids = sortedUnique(findings.map(({ id }) => id));
  const subjectsOf = (id: string): string[] =>
    sortedUnique(findings.filter((each) => each.id === id).map(({ subject }) => stableName(subject)));
  return {
    version: BASELINE_VERSION,
    policy,
    layer: Object.fromEntries(membersOf(image, policy)),
    reads: Object.fromEntries(edgesOf(image, policy)),
    findings: Object.fromEntries(ids.map((id) => [id, subjectsOf(id)])),
  };
}

export function layerChanges(image: Image, baseline: Baseline): Violation[] {
  const now = membersOf(image, baseline.policy);
  const added = [...now.keys()].filter((name) => !Object.hasOwn(baseline.layer, name));
  const removed = Object.entries(baseline.layer).filter(([name]) => !now.has(name));
  return [
    ...added.map((name) => ({
      message: `${name} was added to the boot layer.`,
      subject: { kind: 'module', name } as const,
    })),
    ...removed.map(([name, was]) => ({
      message: `${name} was removed from the boot layer (was: ${was}).`,
      subject: { kind: 'module', name } as const,
    })),
  ];
}

/** The edges of a module that was itself added or removed take one line. */
export function edgeChanges(image: Image, { policy, reads }: Baseline): Violation[] {
  if (!reads) return [];
  const [before, now] = [new Map(Object.entries(reads)), edgesOf(image, policy)];
  const named = (target: string): string => (target === EVERY_MODULE ? 'every module' : target);
  return sortedUnique([...before.keys(), ...now.keys()]).flatMap((reader) => {
    const [old, current] = [before.get(reader) ?? [], now.get(reader) ?? []];
    const added = current.filter((target) => !old.includes(target));
    const lost = old.filter((target) => !current.includes(target)).map(named);
    const together = (verb: string, targets: readonly string[]): string[] =>
      targets.length > 0 ? [`${reader} ${verb} ${listed(targets, Infinity)}.`] : [];
    const messages = [
      ...(before.has(reader)
        ? added.map((target) => `${reader} now reads ${named(target)}: ${whyReads(image, [reader, target])}.`)
        : together('now reads', added.map(named))),
      ...(now.has(reader)
        ? lost.map((target) => `${reader} no longer reads ${target}.`)
        : together('no longer reads', lost)),
    ];
    return messages.map((message) => ({ message }));
  });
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

function edgesOf(image: Image, policy: LayerPolicy): Map<string, readonly string[]> {
  const modules = modulesByName(image);
  const isTelling = (target: string): boolean => target !== 'java.base' && !isBuilderModule(target);
  return new Map(
    image.layers[policy]
      .filter(({ name }) => groupOf(image, modules.get(name)) === 'application')
      .map(({ name, reads }) => [
        name,
        modules.get(name)?.descriptor.kind === 'automatic' ? [EVERY_MODULE] : reads.filter(isTelling),
      ]),
  );
}
