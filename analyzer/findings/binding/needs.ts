/** What the image must have of one bound class. */
import { Access } from '../../input/classfile/access.ts';
import { JavaField } from '../../jvm/types.ts';
import { annotationsIn } from '../annotations.ts';
import type { Demand, Need } from '../demands/demand.ts';
import { isAccessible } from '../demands/supply.ts';
import { isAccessor, type Member } from '../members.ts';
import { proxyNeedsOf } from '../run-time/proxies.ts';
import { arrayNeedsOf } from '../run-time/reflection.ts';
import { type Binder, type Binding, isAnonymous, isRecord } from './bound-class.ts';
import { STRUCTURAL, Use } from './uses.ts';

type WeighedNeed = Pick<Demand, 'need' | 'likelihood'>;

export function needsOfBinding(binder: Binder, binding: Binding, used: readonly Member[]): WeighedNeed[] {
  const { inspection } = binder;
  const { type, role, uses } = binding;
  const needs: WeighedNeed[] = [];
  const add = (isLikely: boolean, ...more: Need[]): void => {
    for (const need of more) needs.push({ need, likelihood: isLikely ? 'likely' : 'possible' });
  };
  if (type.component) {
    add(false, ...arrayNeedsOf(inspection, type.component));
    return needs;
  }

  const likely = likelyUsed(binder, binding, used);
  for (const member of used) add(likely.has(member), { kind: 'access', member });
  if (role === 'data' && uses & STRUCTURAL) {
    add(likely.size > 0, { kind: 'inspection', type });
    const ancestors = type.supertypes.slice(1).filter((each) => inspection.ownership.ofType(each) === 'own');
    for (const ancestor of ancestors) add(false, { kind: 'inspection', type: ancestor });
  }
  if (uses & Use.Allocate && canBeAllocated(binding)) add(!type.method('<init>', '()V'), { kind: 'allocation', type });
  if (uses & Use.Array && (role !== 'jdk' || type.isInterface)) add(false, ...arrayNeedsOf(inspection, type));
  if (uses & Use.Proxy) add(type.isInterface, ...proxiesFor(binder, binding));
  return needs;
}

/** The properties and annotated members of a class of data. Whoever has registered some of them has chosen among them. */
function likelyUsed({ inspection }: Binder, { type, role, uses }: Binding, used: readonly Member[]): Set<Member> {
  if (role !== 'data' || isAnonymous(type)) return new Set();
  if ([...type.fields, ...type.methods].some((member) => isAccessible(inspection, member))) return new Set();
  const { isAnnotated } = annotationsIn(inspection);
  const declared = used.filter(({ owner }) => owner === type);
  if (isRecord(type) || !(uses & STRUCTURAL)) return new Set(declared);
  return new Set(declared.filter((each) => each instanceof JavaField || isAccessor(each) || isAnnotated(each)));
}

function canBeAllocated({ type, role, namedIn }: Binding): boolean {
  const isMeant = role === 'data' || (role === 'part' && namedIn !== undefined);
  return isMeant && type.isConcrete && !(type.flags & Access.Enum) && !isRecord(type) && !isAnonymous(type);
}

/** For an interface, or for those of a class. */
function proxiesFor({ reflector: { proxies } }: Binder, { type, role }: Binding): Need[] {
  if (type.isInterface) return proxies.flatMap((places) => proxyNeedsOf(places.map((each) => each ?? type)));
  return role === 'data' && proxies.length > 0 ? proxyNeedsOf(type.interfaces) : [];
}
