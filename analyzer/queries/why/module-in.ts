/** Why a module is in the boot layer. */

import type { Chain, Link } from '../../../model/chain.ts';
import type { Image } from '../../../model/image.ts';
import type { LayerModule, LayerPolicy, ModuleFact } from '../../../model/module.ts';
import { sourceName } from '../../../model/readable.ts';
import { originOf } from '../../derivations/chain.ts';
import { describeMembership, modulesByName } from '../../image/layer-view.ts';
import { contentOf } from '../subjects/presence.ts';
import { isUncompiled } from './caveats.ts';
import { classesIn } from './code-in.ts';
import type { Answer, Fix, Statement } from './explanation.ts';
import { resourcesIn } from './resource-in.ts';

export function moduleIn(image: Image, member: LayerModule, policy: LayerPolicy): Answer {
  const { name } = member;
  const module = modulesByName(image).get(name);
  const source = image.sources[module?.source ?? -1];
  const from = source?.kind === 'jdk' ? 'the JDK' : sourceName(source);
  const uses = module ? usesOf(image, module) : [];
  const omitted = module?.uses.length && !module.builder && !image.layers.graalvm.some((other) => other.name === name);
  return {
    status: 'in',
    summary: `Module ${name} is in the boot layer${policy === 'closure' ? '' : ` (--layer ${policy})`}, from ${from}.`,
    reasons: [
      ...membershipOf(image, member, policy),
      ...uses,
      ...(module?.builder ? [BUILDER] : []),
      ...(module?.uses.length === 0 && !isUncompiled(image) ? [UNUSED] : []),
      ...(omitted ? [OMITTED_BY_GRAALVM] : []),
    ],
    fixes: omitted ? [addModule(name, "Put it in GraalVM's layer")] : [],
  };
}

const NAMED_ROOTS = {
  main: { via: 'entry-point' },
  added: { via: 'root', detail: '--add-modules names it' },
} as const;

const BUILDER: Statement = {
  id: 'builder',
  message: "It is one of the builder's own modules, which are listed apart and add nothing",
};
const UNUSED: Statement = { id: 'unused', message: 'No class of it is reachable, so it adds no code to the image' };

export const OMITTED_BY_GRAALVM: Statement = {
  id: 'omitted-by-graalvm',
  message:
    'GraalVM leaves it out of the layer that it builds, as being used does not make a module on the module path a root. ' +
    'Its code is in the binary, but `ModuleLayer.boot()` will not find it, nor `ServiceLoader` its providers',
};

export function addModule(name: string, message = 'Add it to the layer'): Fix {
  return { message, add: [`--add-modules=${name}`] };
}

/** What the module's own content contributes. */
export function usesOf(image: Image, { descriptor: { name }, uses }: ModuleFact): Statement[] {
  const { facts: classes, resources } = contentOf(image, { kind: 'module', name });
  const reflected = classes.length > 0 ? undefined : uses.find(({ kind }) => kind === 'reflection');
  return [
    ...classesIn(image, classes),
    ...(reflected
      ? [{ id: 'registered', message: `${reflected.name} is registered for reflection`, place: reflected.place }]
      : []),
    ...resourcesIn(image, resources),
  ];
}

function membershipOf(image: Image, member: LayerModule, policy: LayerPolicy): Statement[] {
  const modules = modulesByName(image);
  const named = modules.get(member.name)?.uses.find(({ kind }) => kind === 'main' || kind === 'added');
  if (named) {
    const message = named.kind === 'main' ? 'It is the main module' : '`--add-modules` names it';
    return [{ id: 'root', message, ...(named.place && { place: named.place }) }];
  }
  const { reason } = member;
  const required = policy === 'reachable' ? undefined : requiresChain(image, member.name, policy);
  const chain = required ?? reasonChain(image, member, policy);
  if (chain.length === 1) {
    if (reason.kind !== 'root') return [];
    return [{ id: 'root', message: `It is a root: ${reason.detail}`, ...(reason.place && { place: reason.place }) }];
  }
  const brought: Statement = {
    id: 'required',
    message: required || reason.kind === 'required' ? 'It is required' : 'It is brought in',
    chain,
  };
  // A module that is merely required is in for the sake of the one at the head of the chain.
  const head = required || reason.kind === 'used' ? undefined : modules.get(chain[0].name);
  const [use] = head && !head.uses.some(({ kind }) => kind === 'main' || kind === 'added') ? usesOf(image, head) : [];
  return use?.chain
    ? [brought, { id: 'required', message: `And ${chain[0].name} is used`, chain: use.chain }]
    : [brought];
}

/** The shortest run of `requires` from a module that the command line names. */
function requiresChain(image: Image, target: string, policy: LayerPolicy): Chain | undefined {
  const modules = modulesByName(image);
  const members = new Set(image.layers[policy].map(({ name }) => name));
  const chains = new Map<string, Chain>();
  for (const kind of ['main', 'added'] as const) {
    for (const [name, { uses }] of modules) {
      const use = members.has(name) && !chains.has(name) ? uses.find((each) => each.kind === kind) : undefined;
      if (use) chains.set(name, [moduleLink(image, name, NAMED_ROOTS[kind])]);
    }
  }
  // A Map's iteration goes on to the keys that are added meanwhile, which makes it the queue.
  for (const [name, chain] of chains) {
    for (const required of modules.get(name)?.descriptor.requires ?? []) {
      if (required.static || chains.has(required.name) || !members.has(required.name)) continue;
      chains.set(required.name, [...chain, moduleLink(image, required.name, { via: 'requires' })]);
    }
  }
  return chains.get(target);
}

/** Follows the reasons that the layer records. */
function reasonChain(image: Image, member: LayerModule, policy: LayerPolicy): Chain {
  const members = new Map(image.layers[policy].map((each) => [each.name, each]));
  const links: Link[] = [];
  for (let next: LayerModule | undefined = member; next && links.length < members.size; ) {
    const { name, reason }: LayerModule = next;
    const how: Pick<Link, 'via' | 'detail'> =
      'by' in reason
        ? {
            via: reason.kind === 'required' ? 'requires' : reason.kind,
            ...('service' in reason && { detail: reason.service }),
          }
        : { via: 'root', detail: describeMembership(next, modulesByName(image).get(name)) };
    links.push(moduleLink(image, name, how));
    next = 'by' in reason ? members.get(reason.by) : undefined;
  }
  return links.reverse();
}

function moduleLink(image: Image, name: string, how: Pick<Link, 'via' | 'detail'>): Link {
  const source = image.sources.find(({ module }) => module === name);
  return { kind: 'module', name, ...how, ...originOf(source) };
}
