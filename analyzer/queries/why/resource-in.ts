import type { Chain } from '../../../model/chain.ts';
import type { Image } from '../../../model/image.ts';
import { sourceName } from '../../../model/readable.ts';
import type { Cause } from '../../../model/reason.ts';
import type { ResourceFact } from '../../../model/resource.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { chainOfCause, originOf } from '../../derivations/chain.ts';
import type { Answer, Statement } from './explanation.ts';

const MAX_CAUSES = 3;

/** `resources` have one name, in different modules. */
export function resourceIn(image: Image, resources: readonly ResourceFact[]): Answer {
  const holders = resources.flatMap(({ copies }) => copies.map(({ source }) => sourceName(image.sources[source])));
  const chains = resources.flatMap((resource) =>
    resource.causes.map((cause) => chainOfResource(image, resource, cause)),
  );
  const reasons = chains
    .sort((a, b) => a.length - b.length)
    .slice(0, MAX_CAUSES)
    .map(
      (chain, index): Statement => ({ id: 'included', message: index === 0 ? 'It is included' : 'And again', chain }),
    );
  const more = chains.length - MAX_CAUSES;
  if (more > 0) {
    reasons.push({
      id: 'included',
      message: `\`preimage resources\` has ${more} more ${agreeing(more, 'cause', 'causes')}`,
    });
  }
  const [{ name, kind }] = resources;
  const from = holders.length > 0 ? `, from ${listed(holders)}` : '';
  return {
    status: 'in',
    summary: `${kind === 'directory' ? 'Folder' : 'Resource'} ${name} is in the image${from}.`,
    reasons,
  };
}

export function chainOfResource(image: Image, resource: ResourceFact, cause: Cause = resource.causes[0]): Chain {
  const source = image.sources[resource.copies[0]?.source ?? -1];
  return cause ? chainOfCause(image, cause, { kind: 'resource', name: resource.name, ...originOf(source) }) : [];
}

/** For the included resources of a module or a JAR. */
export function resourcesIn(image: Image, resources: readonly ResourceFact[]): Statement[] {
  if (resources.length === 0) return [];
  const shown = resources.find(({ kind }) => kind === 'file') ?? resources[0];
  const message =
    resources.length === 1
      ? 'One of its resources is included'
      : `${resources.length} of its resources are included, such as`;
  return [{ id: 'included', message, chain: chainOfResource(image, shown) }];
}
