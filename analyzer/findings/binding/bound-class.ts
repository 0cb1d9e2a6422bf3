/** A class that has come to a reflector, and what it is to that reflector. */
import type { JavaType } from '../../jvm/types.ts';
import type { Likelihood, Origin } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { sharePackagePrefix } from '../members.ts';
import type { Body } from '../values/body.ts';
import type { Reflector } from './reflectors.ts';

/**
 * - `data`: a class that the reflector cannot know, such as the application's. Any of its properties may be used.
 * - `part`: a class of a library, which reflection assembles: it is constructed, and what is annotated or named is used.
 * - `jdk`: a class of the JDK, of which only what is named is used.
 */
export type Role = 'data' | 'part' | 'jdk';

export interface Binding {
  readonly type: JavaType;
  readonly role: Role;
  readonly uses: number;
  readonly likelihood: Likelihood;
  /** What hands over this class, or the one that led to it. Few bindings are kept, so it is worked out on demand. */
  readonly origin: () => Origin;
  /** The method that has the literal of this very class. */
  readonly namedIn?: Body;
}

export interface Binder {
  readonly inspection: Inspection;
  readonly reflector: Reflector;
}

/** An application with more classes that reflects by itself is taken for a library that assembles its own parts. */
const MOST_OWN_DATA = 300;

/** A library's class is data only if it was handed over as such, and the reflector's authors cannot have known it. */
export function roleOf({ inspection, reflector }: Binder, type: JavaType, isHandedOver: boolean): Role {
  const kind = inspection.ownership.ofType(type);
  if (kind === 'jdk') return 'jdk';
  if (kind === 'own')
    return reflector.standing === 'own' && inspection.ownClasses.length > MOST_OWN_DATA ? 'part' : 'data';
  const { element } = type;
  const isForeign =
    isHandedOver &&
    inspection.build.program.sourceOf(element.name) !== reflector.source &&
    !sharePackagePrefix(element, reflector.accessor, 3);
  return isForeign ? 'data' : 'part';
}

export function isRecord({ superclass }: JavaType): boolean {
  return superclass?.name === 'java.lang.Record';
}

export function isAnonymous({ name }: JavaType): boolean {
  return /\$\d+$/.test(name);
}
