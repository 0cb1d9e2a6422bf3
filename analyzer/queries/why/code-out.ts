/** Why a class or a method is not in the image. */

import { factId } from '../../../model/derivation.ts';
import type { Image, SourceFact } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { readableMethod, sourceName, withoutResult } from '../../../model/readable.ts';
import { classIndices, factsNamed, sourceOfFact } from '../../derivations/facts.ts';
import { modulesByName } from '../../image/layer-view.ts';
import {
  shadowedCopies,
  type Unreachable,
  unreachableClass,
  unreachableMethods,
  unreachableReferrer,
} from '../unreachable.ts';
import { excludedMetadata } from './configuration-out.ts';
import type { Answer, Fix, Statement } from './explanation.ts';
import { grantAccess, registerClass, registerMethod } from './fixes.ts';
import { isNear } from './miss-statements.ts';
import { nearest, nearestMiss } from './nearest-miss.ts';

export function classOut(image: Image, name: string): Answer | undefined {
  const type = unreachableClass(image, name);
  if (!type) return undefined;
  const holder = image.sources[type.source];
  const { reasons, fixes } = nearestMiss(image, type, 'It');
  return {
    status: 'out',
    summary: `Class ${name} is not in the image${holder ? `, though it is in ${sourceName(holder)}` : ''}.`,
    reasons: [...reasons, ...shadowNotes(image, name, type.source), ...excludedMetadata(image, holder)],
    fixes: [...fixes, ...classFixes(image, type)],
  };
}

export function methodOut(image: Image, name: string): Answer | undefined {
  const { owner } = parseMethod(name);
  if (!classIndices(image).has(owner)) return methodOfClassOut(image, name);
  const method = nearest(image, unreachableMethods(image, name));
  if (!method) return undefined;
  const summary = `Method ${readableMethod(method.name)} is not in the image, though its class is.`;
  const namesakes = factsNamed(image, { kind: 'method', name: withoutResult(method.name) });
  // A bridge that is in brings in the method that it calls, unless something stands in the way of that.
  if (namesakes.length > 0 && !method.miss.obstacle) return { status: 'out', summary, reasons: [BRIDGE] };
  const { reasons, fixes } = nearestMiss(image, method, 'It');
  return { status: 'out', summary, reasons, fixes: [...fixes, ...methodFixes(image, method)] };
}

const BRIDGE: Statement = {
  id: 'bridge',
  message: 'It is a bridge that the compiler made, and the method of the same name and parameters is in the image',
};

function methodOfClassOut(image: Image, method: string): Answer | undefined {
  const { owner, name } = parseMethod(method);
  const type = unreachableClass(image, owner);
  if (!type) return undefined;
  const unverifiable = type.miss.obstacle === 'unverifiable';
  const { reasons, fixes } = nearestMiss(image, type, 'The class');
  const registrable = !type.miss.obstacle && name !== '<clinit>';
  return {
    status: 'out',
    summary: `Method ${readableMethod(method)} is not in the image, and neither is its class.`,
    reasons,
    fixes: type.miss.denial
      ? fixes
      : registrable
        ? [registerMethod(method, name !== '<init>')]
        : unverifiable
          ? classFixes(image, type)
          : [],
  };
}

export function shadowNotes(image: Image, className: string, winner: number): Statement[] {
  return shadowedCopies(image, className).map((loser) => {
    const [hidden, found] = [loser, winner].map((source) => sourceName(image.sources[source]));
    return { id: 'shadowed', message: `The copy of ${className} in ${hidden} is shadowed by the one in ${found}` };
  });
}

export function classFixes(image: Image, type: Unreachable): Fix[] {
  const { name, source, miss } = type;
  const register = registerClass(name);
  // Once it can be loaded, a class that reachable code does not refer to is still out.
  const thenUsed = (fix: Fix): Fix =>
    miss.referrer === 'live-code'
      ? fix
      : { ...register, ...fix, message: `${fix.message}, and register ${name} for reflection` };
  switch (miss.obstacle) {
    case undefined:
      return [register];
    case 'absent':
    case 'unlinkable':
    case 'unverifiable':
      return [thenUsed(supplyClass(miss.culprit ?? name, image.sources[source] ?? referringSource(image, type)))];
    case 'hidden':
      return unhide(image, type).map(thenUsed);
    default:
      return [];
  }
}

function referringSource(image: Image, type: Unreachable): SourceFact | undefined {
  if (isNear(type)) return sourceOfFact(image, factId('method', type.referrer));
  return image.sources[unreachableReferrer(image, type)?.source ?? -1];
}

/** An explicit module cannot read the class path. */
function supplyClass(name: string, user: SourceFact | undefined): Fix {
  return user?.kind === 'module-path'
    ? { message: `Put the module that has ${name} on the module path, and name it in --add-modules` }
    : { message: `Put the JAR that has ${name} on the class path` };
}

function unhide(image: Image, type: Unreachable): Fix[] {
  const { culprit } = type.miss;
  const holder = image.sources[type.source];
  const user = modulesByName(image).get(referringSource(image, type)?.module ?? '')?.descriptor;
  if (culprit === undefined && holder.module && user && user.kind !== 'automatic') {
    return grantAccess(image, { missing: [{ kind: 'reads', module: user.name, target: holder.module }] });
  }
  if (culprit === undefined) return [{ message: 'Resolve its module', add: [`--add-modules=${holder.module}`] }];
  // Nothing can be added to a package of the JDK.
  const rival = image.sources.find(({ name, kind }) => name === culprit && kind === 'module-path');
  return rival && rival !== holder ? [{ message: `Move it into ${culprit}, which has the rest of its package` }] : [];
}

function methodFixes(image: Image, { name, source, miss }: Unreachable): Fix[] {
  if (miss.obstacle === 'unverifiable' && miss.culprit) return [supplyClass(miss.culprit, image.sources[source])];
  const { owner, name: member } = parseMethod(name);
  if (member === '<clinit>')
    return [{ message: 'Initialize its class at run time', add: [`--initialize-at-run-time=${owner}`] }];
  const allocate = miss.obstacle === 'no-instance';
  return miss.obstacle && !allocate ? [] : [registerMethod(name, allocate)];
}
