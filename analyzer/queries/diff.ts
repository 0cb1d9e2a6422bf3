/** What was added and removed between two Images, grouped by first cause. */
import { groupBy, sortedUnique } from '../../model/collections.ts';
import { type FactId, factId, factIndex, factKind } from '../../model/derivation.ts';
import {
  CHANGE_KINDS,
  type ChangeGroup,
  type ChangeKind,
  type Changes,
  type DiffSide,
  type FirstCause,
  type ImageDiff,
} from '../../model/diff.ts';
import type { Finding } from '../../model/finding.ts';
import { type Image, isSynthetic, methodNameOf } from '../../model/image.ts';
import { isBuilderModule, type LayerModule, type LayerPolicy, type ModuleFact } from '../../model/module.ts';
import { compareText } from '../../model/names.ts';
import type { Premise } from '../../model/reason.ts';
import type { ResourceFact } from '../../model/resource.ts';
import { inModule, isIncluded } from '../../model/resource.ts';
import { bytesOfResource } from '../../model/size.ts';
import { describeMembership, modulesByName } from '../image/layer-view.ts';
import { firstCauses } from './diff/first-causes.ts';
import { upgradeBetween } from './diff/upgrade.ts';
import { stableName } from './stable-name.ts';

interface Change {
  readonly kind: ChangeKind;
  readonly name: string;
  readonly cause: FirstCause;
  readonly bytes?: number;
  /** Is it code or a resource of the JDK, or a module of the builder? */
  readonly ofPlatform?: boolean;
}

const UNTRACED: FirstCause = { description: 'the inputs differ' };

export function diffImages(older: Image, newer: Image, options: { readonly layer?: LayerPolicy } = {}): ImageDiff {
  const { layer = 'closure' } = options;
  const [added, removed] = [onlyIn(newer, older, layer), onlyIn(older, newer, layer)];
  const upgrade = upgradeBetween(older, newer);
  const isListed = ({ ofPlatform }: Change): boolean => !(upgrade && ofPlatform);
  const folded = (changes: readonly Change[]): Changes => namesOf(changes.filter((change) => !isListed(change)));
  const fileBytes = older.sizes && newer.sizes && { before: older.sizes.fileBytes, after: newer.sizes.fileBytes };
  return {
    changed: added.length + removed.length > 0,
    ...(fileBytes && { fileBytes }),
    came: sideOf(added.filter(isListed), newer),
    went: sideOf(removed.filter(isListed), older),
    ...(upgrade && { upgrade: { ...upgrade, came: folded(added), went: folded(removed) } }),
  };
}

function onlyIn(image: Image, other: Image, policy: LayerPolicy): Change[] {
  const methodNames = image.methods.map((method) => methodNameOf(image, method));
  const classNames = image.classes.map(({ name }) => name);
  const known = {
    classes: new Set(other.classes.map(({ name }) => name)),
    instances: new Set(other.classes.filter((type) => type.instantiated).map(({ name }) => name)),
    methods: new Set(other.methods.map((method) => stableName(methodNameOf(other, method)))),
    dispatches: new Set(other.derivations.dispatches),
    modules: new Set(other.layers[policy].map(({ name }) => name)),
    resources: new Set(other.resources.filter(isIncluded).map(resourceName)),
    findings: new Set(other.findings.map(findingName)),
  };
  // Made-up names cannot be compared. Such classes count as new, so that causes pass through them, and are not listed.
  const fresh = {
    class: image.classes.map((type) => isSynthetic(type) || !known.classes.has(type.name)),
    instance: image.classes.map((type) => isSynthetic(type) || !known.instances.has(type.name)),
    method: image.methods.map(
      ({ owner }, index) => isSynthetic(image.classes[owner]) || !known.methods.has(stableName(methodNames[index])),
    ),
    dispatch: image.derivations.dispatches.map((name) => !known.dispatches.has(name)),
  };
  const causes = firstCauses(image, (fact: FactId) => fresh[factKind(fact)][factIndex(fact)]);
  const isJdk = (source: number): boolean => image.sources[source]?.kind === 'jdk';
  const code = (kind: 'class' | 'method', names: readonly string[], ownerOf: (index: number) => number): Change[] =>
    names.flatMap((name, index) => {
      const { generated, source } = image.classes[ownerOf(index)];
      if (!fresh[kind][index] || generated) return [];
      const cause = causes.ofFact(factId(kind, index)) ?? UNTRACED;
      const list = kind === 'class' ? 'classes' : 'methods';
      return [{ kind: list, name, cause, bytes: image.sizes?.[list][index], ofPlatform: isJdk(source) }];
    });
  const changes = [
    ...code('class', classNames, (index) => index),
    ...code('method', methodNames, (index) => image.methods[index].owner),
  ];
  const causeByName = new Map(changes.map(({ name, cause }) => [name, cause]));
  const inherited = (premise: Premise | undefined): FirstCause | undefined => premise && causeByName.get(premise.name);

  for (const resource of image.resources.filter(
    (each) => isIncluded(each) && !known.resources.has(resourceName(each)),
  )) {
    const [first] = resource.causes;
    const cause = first ? (inherited(first.premise) ?? causes.of(first, resource.name)) : UNTRACED;
    causeByName.set(resource.name, cause);
    changes.push({
      kind: 'resources',
      name: resourceName(resource),
      cause,
      bytes: bytesOfResource(resource, image.sizes),
      ofPlatform: resource.copies.every(({ source }) => isJdk(source)),
    });
  }

  const modules = modulesByName(image);
  const arrivals = new Map(
    image.layers[policy].filter(({ name }) => !known.modules.has(name)).map((each) => [each.name, each]),
  );
  const causeOfModule = (member: LayerModule): FirstCause => {
    const { name, reason } = member;
    const module = modules.get(name);
    const bringer = 'by' in reason ? arrivals.get(reason.by) : undefined;
    if (bringer) return causeOfModule(bringer);
    const used = module?.uses.map((use) => causeByName.get(use.name ?? '')).find(Boolean);
    if (used && !('by' in reason)) return used;
    return { description: describeArrival(member, module) };
  };
  for (const member of arrivals.values()) {
    const ofPlatform = isBuilderModule(member.name);
    changes.push({ kind: 'modules', name: member.name, cause: causeOfModule(member), ofPlatform });
    if (!causeByName.has(member.name)) causeByName.set(member.name, causeOfModule(member));
  }

  for (const finding of image.findings.filter((each) => !known.findings.has(findingName(each)))) {
    const { premise, subject, message, place } = finding;
    const cause = inherited(premise) ?? causeByName.get(subject) ?? { description: message, place };
    changes.push({ kind: 'findings', name: findingName(finding), cause });
  }
  return changes;
}

/** Completes "because". */
function describeArrival(member: LayerModule, module: ModuleFact | undefined): string {
  const { name, reason } = member;
  const isUsedAs = (kind: string): boolean => module?.uses.some((use) => use.kind === kind) === true;
  if (reason.kind === 'required') return `${reason.by} requires ${name}`;
  if (reason.kind === 'automatic') return `${reason.by} brings in the automatic module ${name}`;
  if (reason.kind === 'provider') return `${name} provides ${reason.service} to ${reason.by}`;
  if (isUsedAs('main')) return `${name} is the main module`;
  if (isUsedAs('added')) return `--add-modules names ${name}`;
  return `${name} is ${reason.kind === 'root' ? 'a root' : 'used'}: ${describeMembership(member, module)}`;
}

function sideOf(changes: readonly Change[], { sizes }: Image): DiffSide {
  const byCause = groupBy(changes, ({ cause }) => JSON.stringify(cause));
  const groups = [...byCause.values()].map(
    (group): ChangeGroup => ({
      cause: group[0].cause,
      ...(sizes && { fileBytes: group.reduce((sum, { bytes = 0 }) => sum + bytes, 0) }),
      ...namesOf(group),
    }),
  );
  const size = (group: ChangeGroup): number => CHANGE_KINDS.reduce((sum, kind) => sum + group[kind].length, 0);
  groups.sort(
    (a, b) =>
      b.modules.length - a.modules.length ||
      (b.fileBytes ?? 0) - (a.fileBytes ?? 0) ||
      size(b) - size(a) ||
      compareText(a.cause.description, b.cause.description),
  );
  return { ...namesOf(changes), groups };
}

function namesOf(changes: readonly Change[]): Record<ChangeKind, string[]> {
  const of = (kind: ChangeKind): string[] =>
    sortedUnique(changes.filter((change) => change.kind === kind).map(({ name }) => name));
  return {
    modules: of('modules'),
    classes: of('classes'),
    methods: of('methods'),
    resources: of('resources'),
    findings: of('findings'),
  };
}

function resourceName({ module, name }: ResourceFact): string {
  return inModule(module, name);
}

function findingName({ id, subject }: Finding): string {
  return `${id} ${stableName(subject)}`;
}
