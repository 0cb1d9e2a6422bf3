/** Why a class or a method is not in the image. */
import type { Image } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { classIndices } from '../facts/facts.ts';
import { type LeftOut, leftOutClass, leftOutMethods, shadowedCopies } from '../facts/left-out.ts';
import { readableMethod, sourceName } from '../wording.ts';
import { excludedMetadata } from './configuration-out.ts';
import type { Answer, Fix, Ground } from './explanation.ts';
import { registerClass, registerMethod } from './fixes.ts';
import { nearest, nearestMiss } from './nearest-miss.ts';

export function classOut(image: Image, name: string): Answer | undefined {
  const type = leftOutClass(image, name);
  if (!type) return undefined;
  const holder = image.sources[type.source];
  const { reasons, fixes } = nearestMiss(image, type, 'It');
  return {
    status: 'out',
    summary: `Class ${name} is not in the image${holder ? `, though it lies in ${sourceName(holder)}` : ''}.`,
    reasons: [...reasons, ...shadowNotes(image, name, type.source), ...excludedMetadata(image, holder)],
    fixes: [...fixes, ...classFixes(image, type)],
  };
}

export function methodOut(image: Image, name: string): Answer | undefined {
  const { owner } = parseMethod(name);
  if (!classIndices(image).has(owner)) return methodOfClassOut(image, name);
  const method = nearest(image, leftOutMethods(image, name));
  if (!method) return undefined;
  const { reasons, fixes } = nearestMiss(image, method, 'It');
  return {
    status: 'out',
    summary: `Method ${readableMethod(method.name)} is not in the image, though its class is.`,
    reasons,
    fixes: [...fixes, ...methodFixes(method)],
  };
}

function methodOfClassOut(image: Image, method: string): Answer | undefined {
  const { owner, name } = parseMethod(method);
  const type = leftOutClass(image, owner);
  if (!type) return undefined;
  const registrable = !type.miss.obstacle && name !== '<clinit>';
  return {
    status: 'out',
    summary: `Method ${readableMethod(method)} is not in the image, and neither is its class.`,
    reasons: nearestMiss(image, type, 'The class').reasons,
    fixes: registrable ? [registerMethod(method, name !== '<init>')] : [],
  };
}

export function shadowNotes(image: Image, className: string, winner: number): Ground[] {
  return shadowedCopies(image, className).map((loser) => {
    const [hidden, found] = [loser, winner].map((source) => sourceName(image.sources[source]));
    return { id: 'shadowed', message: `The copy of ${className} in ${hidden} is shadowed by the one in ${found}` };
  });
}

export function classFixes(image: Image, { name, source, miss: { obstacle, culprit } }: LeftOut): Fix[] {
  const register = registerClass(name);
  const { module } = image.sources[source] ?? {};
  switch (obstacle) {
    case undefined:
      return [register];
    case 'absent':
    case 'unlinkable':
      return [{ message: `Put the JAR that has ${culprit ?? name} on the class path` }];
    case 'hidden':
      if (culprit !== undefined)
        return [{ message: `Keep the whole package in one JAR, or move ${culprit} to the class path` }];
      return [
        {
          ...register,
          message: 'Resolve its module, and register it for reflection',
          add: [`--add-modules=${module}`],
        },
      ];
    default:
      return [];
  }
}

function methodFixes({ name, miss }: LeftOut): Fix[] {
  const { owner, name: member } = parseMethod(name);
  if (member === '<clinit>')
    return [{ message: 'Initialize its class at run time', add: [`--initialize-at-run-time=${owner}`] }];
  const allocate = miss.obstacle === 'no-instance';
  return miss.obstacle && !allocate ? [] : [registerMethod(name, allocate)];
}
