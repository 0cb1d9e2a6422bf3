/** The ways in which a class comes to a reflector: as a value, by its annotations, or by its name. */
import { Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
import { annotationsIn } from '../annotations.ts';
import type { Demand, Origin } from '../demands/demand.ts';
import { Form } from '../flow/node.ts';
import type { Hit } from '../flow/search.ts';
import { type Inspection, perInspection } from '../inspection.ts';
import { originAt, originOfClass } from '../lookups.ts';
import { sharePackagePrefix } from '../members.ts';
import type { Instruction } from '../values/body.ts';
import { siteOf } from '../values/code-index.ts';
import { isContainer } from '../values/containers.ts';
import { type Binder, type Binding, isAnonymous, roleOf } from './bound-class.ts';
import { CONSTRUCTING, INHERITED, Use } from './uses.ts';

/** For one of the classes that the search has found at a variable. */
export function boundAsValue(binder: Binder, hit: Hit, type: JavaType): Binding[] {
  const { inspection, reflector } = binder;
  const { ofType } = inspection.ownership;
  const { body, variable, form } = hit;
  const allocation = form === Form.Instance && isTypeToken(type) ? allocationOf(inspection, type) : undefined;
  if (allocation && allocation.body !== body) return boundAsValue(binder, { ...hit, ...allocation }, type);

  const holder = ofType(body.method.owner);
  const isMade = form === Form.Class || body.ir.op(variable) === Op.New;
  const role = roleOf(binder, type, holder === 'own' ? isMade : form === Form.Class);

  // A prepared library has the metadata for its own classes.
  if (holder === 'prepared' || (holder === 'library' && role === 'part' && ofType(type) === 'prepared')) return [];
  if (holder === 'library' && role === 'jdk' && !isMadeByReflection(hit, type)) return [];

  // A framework reflects on all its beans and events, and its processing has registered what that needs.
  const isForeseen = !reflector.isKnownByApi && inspection.ownership.isCovered(reflector.source);
  if (isForeseen && ofType(type) !== 'own') return [];

  // Data is made again when it is read or copied, and so are the collections that hold it.
  const isMadeOnce = form === Form.Instance && role !== 'data' && (holder !== 'own' || !isContainer(type));
  const uses = isMadeOnce ? hit.uses & ~constructingUses(hit) : hit.uses;
  const isOwnData = isMade && holder === 'own' && role === 'data' && ofType(type) === 'own';
  const likelihood = isOwnData && !isForeseen ? 'likely' : 'possible';
  const origin = (): Origin => originAt(inspection, siteOf(hit));
  return [{ type, role, uses, likelihood, origin, namedIn: form === Form.Class ? body : undefined }];
}

/** An anonymous class with an empty body, which is there for its type arguments. Its superclass reflects on `this`. */
function isTypeToken(type: JavaType): boolean {
  return isAnonymous(type) && type.definition.methods.every(({ name }) => name === '<init>');
}

function allocationOf({ code }: Inspection, type: JavaType): Instruction | undefined {
  const initializer = type.method('<init>');
  const call = initializer && code.callsOf(initializer).at(0);
  return call && { body: call.body, variable: call.body.ir.operand(call.variable, 0) };
}

/** A library treats the JDK's classes as special cases, but for the collections and the proxies that it makes. */
function isMadeByReflection({ form, uses }: Hit, type: JavaType): boolean {
  if (form !== Form.Class) return false;
  return type.isInterface
    ? (uses & Use.Proxy) !== 0 && !/^java\.(lang|util)\.[A-Z]/.test(type.name)
    : isContainer(type);
}

/** An object may still make another of its own class. */
function constructingUses({ body, variable }: Hit): number {
  return body.ir.op(variable) === Op.Parameter ? CONSTRUCTING & ~Use.NamedConstructor : CONSTRUCTING;
}

/** A class of the application with an annotation that the reflector looks for is meant for it, whichever way it gets there. */
export function boundByAnnotations({ inspection, reflector }: Binder): Binding[] {
  const { build, builder, ownership } = inspection;
  // A library's own metadata knows nothing of the application's classes, but a framework's processing has seen them.
  const isPrepared = reflector.standing === 'prepared' && ownership.framework !== undefined;
  return annotatedClassesOf(inspection)
    .filter(({ readers }) => readers.some(({ name }) => build.program.sourceOf(name) === reflector.source))
    .filter(({ type }) => !(isPrepared && builder.registries.isRegistered('reflection', type.name)))
    .map(({ type }) => ({
      type,
      role: 'data',
      uses: reflector.uses & (INHERITED | (type.isInterface ? Use.Proxy : 0)),
      likelihood: isPrepared ? 'possible' : 'likely',
      origin: () => originOfClass(inspection, type),
    }));
}

const annotatedClassesOf = perInspection((inspection) =>
  inspection.ownClasses
    .map((type) => {
      const readers = [type, ...type.fields, ...type.methods].flatMap(annotationsIn(inspection).readersOf);
      return { type, readers: [...new Set(readers)] };
    })
    .filter(({ readers }) => readers.length > 0),
);

const BOXES = 'Boolean Byte Character Double Float Integer Long Short'.split(' ').map((name) => `java.lang.${name}`);

/** Parsers and JDBC drivers box values where no search follows, so code that looks for a member by name may meet any box. */
export function boundAsBoxes({ inspection, reflector }: Binder): Binding[] {
  if (reflector.standing === 'prepared') return [];
  const origin = (): Origin => originOfClass(inspection, reflector.accessor);
  const uses = reflector.uses & Use.NamedMember;
  return BOXES.map((name) => ({
    type: inspection.build.hierarchy.get(name),
    role: 'jdk',
    uses,
    likelihood: 'possible',
    origin,
  }));
}

/** For a class that a file or a string names. `uses` are those of the classes that are loaded by names not known. */
export function boundByName(binder: Binder, { need, origin, accessor }: Demand, uses: number): Binding[] {
  if (need.kind !== 'class' || accessor) return [];
  const { type } = need;
  const role = roleOf(binder, type, false);
  const isRelevant =
    role === 'data' ||
    (role === 'part' &&
      binder.reflector.standing !== 'prepared' &&
      sharePackagePrefix(type, binder.reflector.accessor, 3));
  return isRelevant ? [{ type, role, uses, likelihood: 'possible', origin: () => origin }] : [];
}
