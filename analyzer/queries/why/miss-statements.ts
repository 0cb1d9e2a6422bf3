/** A miss in words. `who` is the subject of the sentence. */
import { type Denial, describeDenial } from '../../../model/access.ts';
import { factId } from '../../../model/derivation.ts';
import { type Image, methodNameOf } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { readableMethod } from '../../../model/readable.ts';
import { chainOfPremise } from '../../derivations/chain.ts';
import { classIndices, classOfFact, isApplication } from '../../derivations/facts.ts';
import type { Unreachable } from '../unreachable.ts';
import type { Statement } from './explanation.ts';

/** Does a reachable method refer to it? */
export function isNear({ miss: { referrer } }: Unreachable): boolean {
  return referrer !== undefined && referrer !== 'class' && referrer !== 'method';
}

export function readable({ kind, name }: Unreachable): string {
  return kind === 'method' ? readableMethod(name) : name;
}

/** A virtual call may select another method, so it only could call this one. */
export function verbOf({ kind, miss }: Unreachable): string {
  if (kind === 'class') return 'is referenced';
  return miss.virtual ? 'could be called' : 'is called';
}

export function exclusionOf(
  image: Image,
  { kind, name, miss: { obstacle, culprit, denial }, source }: Unreachable,
  who: string,
): Statement[] {
  const owner = kind === 'method' ? parseMethod(name).owner : name;
  const statement = (id: string, message: string): Statement[] => [{ id, message: `${who} ${message}` }];
  switch (obstacle) {
    case 'absent':
      return statement('no-path', 'is on neither the class path nor the module path, and not in the JDK');
    case 'hidden':
      return hiddenBy(image, image.sources[source].module, culprit, who);
    case 'unlinkable':
      return statement('missing-supertype', `cannot be loaded: its supertype ${culprit} is missing`);
    case 'unverifiable':
      return statement(
        'unverifiable',
        `cannot be linked: to verify ${owner} the JVM needs ${culprit}, which is missing`,
      );
    case 'inaccessible':
      return denial ? statement('inaccessible', refusalOf(owner, denial)) : [];
    case 'unreadable':
      return statement('unreadable', 'cannot be loaded: its class file is corrupt');
    case 'substitution':
      return statement('substituted', `is a substitution, and its members become part of ${culprit}`);
    case 'deleted':
      return statement('substituted', `is deleted by the substitution ${culprit}`);
    case 'abstract':
      return statement('abstract', 'is abstract, so it has no code');
    case 'no-instance':
      return statement('never-instantiated', `needs an instance, and ${owner} is never instantiated`);
    case 'no-subclass':
      return statement('never-instantiated', `needs an instance, and no subtype of ${owner} is ever instantiated`);
    case 'overridden':
      return statement('overridden', `is overridden in every class that is instantiated, such as ${culprit}`);
    case undefined:
      return [];
  }
}

function refusalOf(className: string, denial: Denial): string {
  const { user, used } = denial;
  const what =
    used === className ? `is inaccessible to ${user}` : `cannot be linked: ${user} cannot access its supertype ${used}`;
  return `${what}, because ${describeDenial(denial)}`;
}

function hiddenBy(image: Image, module: string | undefined, rival: string | undefined, who: string): Statement[] {
  if (rival !== undefined) {
    return [{ id: 'shadowed', message: `${who} cannot be loaded: its package is taken from ${rival}, which lacks it` }];
  }
  const limited = image.modules.some(({ descriptor, observable }) => descriptor.name === module && !observable);
  const why = limited ? 'is hidden by `--limit-modules`' : 'is not resolved';
  return [{ id: limited ? 'limited' : 'unresolved', message: `${who} cannot be loaded: its module ${module} ${why}` }];
}

/** What the end of a trail has to do with reachable code. */
export function referenceOf(image: Image, left: Unreachable, who: string): Statement[] {
  const { kind, name, miss, referrer, line } = left;
  if (!isNear(left)) return unreferenced(image, left, who);
  const method = methodNameOf(image, image.methods[referrer]);
  const at = (number: number): string => {
    const file = classOfFact(image, factId('method', referrer))?.sourceFile;
    return file && number ? ` at ${file}:${number}` : '';
  };
  const chain = chainOfPremise(image, { kind: 'method', name: method, line });
  const reference = `${who} ${verbOf(left)} by ${readableMethod(method)}${at(line)}`;
  const statement = (id: string, message: string): Statement[] => [{ id, message, chain }];
  if (miss.referrer === 'replaced-code') {
    return statement('substituted', `${reference}, but that method is substituted, and its own body is left out`);
  }
  if (miss.guard) {
    const { kind: guard, text, line: guardLine } = miss.guard;
    const where = guardLine === line || guardLine === 0 ? '' : ` (line ${guardLine})`;
    return statement(
      guard === 'condition' ? 'folded-condition' : 'dead-code',
      `${reference}, in dead code: ${text}${where}`,
    );
  }
  if (miss.referrer === 'dead-code') return statement('dead-code', `${reference}, in code that is never reached`);
  if (miss.obstacle) return statement('referenced', reference);
  if (kind === 'class') return statement('optimized', `${reference}, but nothing of that is left once it is optimized`);
  if (!miss.virtual)
    return statement('optimized', `${reference}, but that call is folded away, or its receiver is always null`);
  return statement('other-receivers', `${reference}, but no ${parseMethod(name).owner} ever arrives at that call`);
}

function unreferenced(image: Image, left: Unreachable, who: string): Statement[] {
  const { kind, name, miss, source } = left;
  if (kind === 'method' && parseMethod(name).name === '<clinit>') {
    const { initialization } = image.classes[classIndices(image).get(parseMethod(name).owner) ?? 0];
    const how = initialization === 'simulated' ? 'is simulated by the builder' : 'runs at build time';
    return [{ id: 'build-time', message: `${who} ${how}, and only its results enter the image` }];
  }
  if (miss.obstacle && miss.obstacle !== 'no-instance') return [];
  // The JDK's classes that are out were never read, and a referrer here means that the trail ran in a circle.
  const code = isApplication(image.sources[source]) && !miss.referrer ? 'no code' : 'no reachable code';
  const verb = kind === 'method' ? 'called' : 'referenced';
  return [{ id: 'unreferenced', message: `${who} is ${verb} by ${code}, and no metadata registers it` }];
}
