/**
 * Binding: a class, an instance or a class's name flows into code that reflects on classes which it does not know. The
 * members that such code can use are needed, and so are those of the classes that the members and annotations name.
 * No library is known by name: all follows from the reflective calls that each one makes.
 */
import { append } from '../../../model/collections.ts';
import { packageOf } from '../../../model/names.ts';
import { findAll, genericTypesOf } from '../../graal/plugins/dynamic/mentions.ts';
import { classListAttribute } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { Op } from '../../ir/instructions.ts';
import { JavaField, JavaMethod, type JavaType } from '../../jvm/types.ts';
import {
  atMost,
  type Demand,
  type DemandSource,
  LIKELIHOODS,
  type Likelihood,
  type Need,
  type Origin,
} from '../demands/demand.ts';
import { wordOf } from '../files/file-text.ts';
import { Form } from '../flow/node.ts';
import type { Hit } from '../flow/search.ts';
import { classesAt, classesUnder, createSearch, flowGraphOf } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import { originAt } from '../lookups.ts';
import { proxyNeedsOf } from '../run-time/proxies.ts';
import { arrayNeedOf } from '../run-time/reflection.ts';
import { annotationValuesOf } from '../strings.ts';
import { siteOf } from '../values/code-index.ts';
import { isContainer } from '../values/containers.ts';
import type { Member } from '../values/reflection-models.ts';
import { createAnnotations } from './annotations.ts';
import { type Binding, isAccessor, isRecord, membersUsed, type Role, type Selection } from './members.ts';
import { type Reflector, reflectorsOf, Use } from './reflectors.ts';
import { unnamedSubclasses } from './subclasses.ts';

/** The uses that go through a class's members, and so lead on to other classes. */
const STRUCTURAL = Use.Fields | Use.Methods | Use.Constructors;
/** The uses that a class's properties inherit. */
const INHERITED = STRUCTURAL | Use.NamedConstructor | Use.NamedMember | Use.Allocate;

interface Cause {
  readonly origin: Origin;
  readonly likelihood: Likelihood;
}

export function bindingDemands(inspection: Inspection): DemandSource {
  return {
    start() {
      const annotations = createAnnotations(inspection);
      const reflectors = reflectorsOf(inspection);
      const words = reflectors.length > 0 ? wordsOf(inspection) : new Set<string>();
      return [
        ...reflectors.flatMap((reflector) => bindAll(inspection, { reflector, annotations, words })),
        ...unnamedSubclasses(inspection),
      ];
    },
  };
}

function bindAll(inspection: Inspection, selection: Selection): Demand[] {
  const { build, builder, code, ownership } = inspection;
  const { hierarchy, program } = build;
  const { reflector, annotations } = selection;
  const search = createSearch(inspection);
  const graph = flowGraphOf(inspection);
  const by = `Reflection in ${reflector.source.name}`;
  const demands: Demand[] = [];
  const bound = new Map<JavaType, (Binding & Cause)[]>();
  const queue: (Binding & Cause)[] = [];

  function enqueue(type: JavaType, role: Role, given: number, cause: Cause): void {
    // A use may get lost on the way, and a reflector that goes through some of a class's members tends to try all.
    const uses = role === 'data' && given & STRUCTURAL ? given | (reflector.uses & INHERITED) : given;
    const covers = (known: Binding & Cause): boolean =>
      known.role === role &&
      (known.uses | uses) === known.uses &&
      LIKELIHOODS.indexOf(known.likelihood) <= LIKELIHOODS.indexOf(cause.likelihood);
    if (type.isPrimitive || type.definition.generated || type.missingClass || bound.get(type)?.some(covers)) return;
    const binding = { type, role, uses, origin: cause.origin, likelihood: cause.likelihood };
    append(bound, type, binding);
    queue.push(binding);
  }

  function roleOf(type: JavaType, isData: () => boolean): Role {
    const kind = ownership.ofType(type);
    return kind === 'jdk'
      ? 'jdk'
      : kind === 'own' || (isForeign(inspection, type, reflector) && isData())
        ? 'data'
        : 'part';
  }

  function bindHit(hit: Hit): void {
    const { body, variable, form } = hit;
    const kind = ownership.ofType(body.method.owner);
    const uses = form === Form.Name ? hit.uses | Use.Find : hit.uses & ~Use.Find;
    const isMade = form !== Form.Instance || body.ir.op(variable) === Op.New;
    for (const type of classesAt(inspection, hit)) {
      const role = roleOf(type, () => (kind === 'own' ? isMade : form === Form.Class));
      const isOwn = ownership.ofType(type) === 'own';
      // A prepared library has the metadata for its own classes, and any library has a way apart for the JDK's.
      if (kind === 'prepared' || (role === 'part' && ownership.ofType(type) === 'prepared' && kind !== 'own')) continue;
      if (role === 'jdk' && kind !== 'own' && !(form === Form.Class && (isContainer(type) || uses & Use.Proxy)))
        continue;
      const cause: Cause = {
        origin: originAt(inspection, siteOf(hit)),
        likelihood: isOwn && kind === 'own' && isMade ? 'likely' : 'possible',
      };
      // An object that a library has made itself is not made again.
      enqueue(
        type,
        role,
        form === Form.Instance && role !== 'data' ? uses & ~(Use.Constructors | Use.Allocate | Use.Array) : uses,
        cause,
      );
    }
  }

  function bind(binding: Binding & Cause): void {
    const { type, role, uses, origin } = binding;
    // The user who has registered a class has chosen its members.
    const isUnregistered = role === 'data' && !builder.registries.isRegistered('reflection', type.name);
    const demand = (need: Need | undefined, likelihood: Likelihood): void => {
      if (need)
        demands.push({
          need,
          likelihood: atMost(binding.likelihood, likelihood),
          origin,
          by,
          accessor: reflector.accessor,
        });
    };
    if (type.component) {
      demand(arrayNeedOf(inspection, type.component), 'possible');
      enqueue(type.component, role, uses, binding);
      return;
    }
    const used = membersUsed(inspection, binding, selection);
    const isTelling = (member: Member): boolean =>
      isUnregistered &&
      member.owner === type &&
      !isAnonymous(type) &&
      (!(member instanceof JavaMethod) ||
        isRecord(type) ||
        isAccessor(member) ||
        annotations.isAnnotated(member) ||
        !(uses & STRUCTURAL));
    for (const member of used) demand({ kind: 'access', member }, isTelling(member) ? 'likely' : 'possible');
    if (uses & Use.Find) demand({ kind: 'class', type }, 'likely');
    else if (
      role === 'data' ? uses & (STRUCTURAL | Use.Inspect) : role === 'part' && uses & Use.Inspect && isGeneric(type)
    )
      demand({ kind: 'inspection', type }, used.some(isTelling) ? 'likely' : 'possible');
    if (
      uses & Use.Allocate &&
      role === 'data' &&
      type.isConcrete &&
      !isRecord(type) &&
      !isAnonymous(type) &&
      type.superclass?.name !== 'java.lang.Enum'
    ) {
      demand({ kind: 'allocation', type }, type.method('<init>', '()V') ? 'possible' : 'likely');
    }
    if (uses & Use.Array && (role !== 'jdk' || type.isInterface)) demand(arrayNeedOf(inspection, type), 'possible');
    if (uses & Use.Proxy)
      for (const need of proxiesFor(type, role)) demand(need, type.isInterface ? 'likely' : 'possible');
    if (role !== 'jdk') follow(binding, used);
  }

  /** For an interface, or for those of a class. */
  function proxiesFor(type: JavaType, role: Role): Need[] {
    if (!type.isInterface) return role === 'data' && reflector.proxies.length > 0 ? proxyNeedsOf(type.interfaces) : [];
    return reflector.proxies.flatMap((places) => proxyNeedsOf(places.map((each) => each ?? type)));
  }

  /** Binds the classes that a bound class leads to. */
  function follow(binding: Binding & Cause, used: readonly Member[]): void {
    const { type, role } = binding;
    // The methods of a proxied interface reach its handler, which may treat their parameters and results in any way.
    const isProxied = type.isInterface && (binding.uses & Use.Proxy) !== 0;
    if (
      !isProxied &&
      !(binding.uses & STRUCTURAL) &&
      !(role === 'data' && binding.uses & (Use.Inspect | Use.NamedConstructor))
    )
      return;
    const members = isProxied ? (inspection.members.methods(type, 'Public') ?? []) : used;
    const uses =
      binding.uses & STRUCTURAL || isProxied ? (binding.uses | reflector.uses) & INHERITED : binding.uses & INHERITED;
    const maybe: Cause = { origin: binding.origin, likelihood: 'possible' };
    const lead = (next: JavaType, cause: Cause, given = uses): void => {
      const isData = (): boolean =>
        role === 'data' &&
        (isRecord(next) ||
          isRelated(next.element, type, 2) ||
          program.sourceOf(next.element.name) === program.sourceOf(type.name));
      if (role === 'data' || ownership.ofType(next) !== 'jdk') enqueue(next, roleOf(next, isData), given, cause);
    };

    for (const subject of [...type.supertypes.filter((each) => ownership.ofType(each) !== 'jdk'), ...members]) {
      for (const named of annotations.classesNamedOn(subject)) {
        if (ownership.ofType(named) !== 'jdk' && (named.isConcrete || ownership.ofType(named) === 'own'))
          lead(named, binding, uses | Use.Constructors);
      }
    }
    if (role === 'data') {
      const { attributes } = type.definition;
      const permitted = findAll(
        hierarchy,
        unlessMalformed(() => classListAttribute(attributes, 'PermittedSubclasses')) ?? [],
      );
      for (const argument of genericsOf(type)) if (!type.isSubtypeOf(argument)) lead(argument, binding);
      for (const subclass of permitted) lead(subclass, maybe);
      for (const owner of type.supertypes.slice(1))
        if (ownership.ofType(owner) === 'own')
          demands.push({ ...maybe, need: { kind: 'inspection', type: owner }, by });
    }
    if (uses === 0 || (!isProxied && !(binding.uses & STRUCTURAL))) return;
    // Where a class has annotated members, the others are likely to be none of the reflector's business.
    const hasAnnotations = members.some(annotations.isAnnotated);
    for (const member of members) {
      const isAnnotated = annotations.isAnnotated(member);
      const isProperty =
        role === 'data' && (member instanceof JavaField || member.name === '<init>' || isAccessor(member) || isProxied);
      if (!isAnnotated && !isProperty) continue;
      const cause = isAnnotated || !hasAnnotations || isRecord(type) ? binding : maybe;
      for (const declared of typesOf(member)) {
        const [first, ...subtypes] = declared.component ? [declared] : classesUnder(inspection, declared);
        if (first)
          lead(
            first,
            cause,
            first.isInterface && ownership.ofType(first) === 'own' ? uses | (reflector.uses & Use.Proxy) : uses,
          );
        for (const subtype of subtypes) if (ownership.ofType(subtype) === 'own') lead(subtype, maybe);
      }
      if (role === 'data' && ownership.ofType(type) === 'own') searchContents(member, uses);
    }
  }

  /** A property that is declared as `Object` or as a collection holds whatever the code puts there. */
  function searchContents(member: Member, uses: number): void {
    const body =
      member instanceof JavaMethod && member.arity === 1 && member.returnType.endsWith(';')
        ? code.bodyOf(member)
        : undefined;
    const node = member instanceof JavaField ? graph.field(member) : body && graph.resultOf(body);
    if (node) search.start(node, Form.Instance, uses);
  }

  function genericsOf({ definition }: Member | JavaType): JavaType[] {
    return unlessMalformed(() => genericTypesOf(hierarchy, definition.attributes)) ?? [];
  }

  function isGeneric(type: JavaType): boolean {
    return genericsOf(type).length > 0;
  }

  function typesOf(member: Member): JavaType[] {
    const descriptors = member instanceof JavaMethod ? member.parts : [member.descriptor];
    return [
      ...descriptors.flatMap((descriptor) => hierarchy.findByDescriptor(descriptor) ?? []),
      ...genericsOf(member),
    ];
  }

  for (const { node, form, use } of reflector.sinks) search.start(node, form, use);
  for (let hits = search.run(); hits.length > 0; hits = search.run()) {
    for (const hit of hits) bindHit(hit);
    for (const binding of queue) bind(binding);
    queue.length = 0;
  }
  return demands;
}

/** Is it a class that the reflector's authors cannot have known? */
function isForeign({ build }: Inspection, type: JavaType, { source, accessor }: Reflector): boolean {
  return build.program.sourceOf(type.element.name) !== source && !isRelated(type.element, accessor, 3);
}

/** Do the names of their packages start with the same parts? */
function isRelated(a: JavaType, b: JavaType, parts: number): boolean {
  const startOf = ({ name }: JavaType): string => packageOf(name).split('.', parts).join('.');
  return startOf(a) === startOf(b);
}

function isAnonymous({ name }: JavaType): boolean {
  return /\$\d+$/.test(name);
}

/** The words in the strings of the application's code and annotations. */
function wordsOf({ code, ownership, ownClasses }: Inspection): Set<string> {
  const texts = [
    ...code.bodies
      .filter(({ method }) => ownership.ofType(method.owner) === 'own')
      .flatMap((body) => body.all(Op.String).map((each) => String(body.ir.literal(each)))),
    ...ownClasses
      .flatMap(({ definition }) => [definition, ...definition.fields, ...definition.methods])
      .flatMap(({ attributes }) => annotationValuesOf(attributes).strings),
  ];
  // A sentence names no member. An expression has a dot, a bracket or a sign before or after each name.
  const names = texts.flatMap((text) =>
    /^\w+$/.test(text) ? [text] : (text.match(/(?<=[.{:#$|])[A-Za-z_]\w*|[A-Za-z_]\w*(?=[(=])/g) ?? []),
  );
  return new Set(names.map(wordOf));
}
