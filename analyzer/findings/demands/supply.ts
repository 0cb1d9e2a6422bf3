/** Holds a need against the image, and gives the metadata that would meet it. */
import type { ReachabilityMetadata, ReflectionItem } from '../../../model/finding.ts';
import { needsLegacyMetadata } from '../../../model/release.ts';
import { globOf } from '../../../model/resource.ts';
import { Access } from '../../input/classfile/access.ts';
import type { Source } from '../../input/modules/program.ts';
import { partsOf } from '../../input/resources/bundles.ts';
import { type JavaField, JavaMethod, type JavaType } from '../../jvm/types.ts';
import { type Inspection, perInspection } from '../inspection.ts';
import { membersIn } from '../values/reflection-models.ts';
import { type Need, namesOf } from './demand.ts';

type Resource = Extract<Need, { kind: 'resource' }>;
type Listing = Extract<Need, { kind: 'listing' }>;

/** Undefined when the image meets the need, or when the JVM would not either. */
export function metadataFor(inspection: Inspection, need: Need): ReachabilityMetadata | undefined {
  if (need.kind === 'resource') {
    const holder = inspection.included.has(need.name) ? undefined : holderOf(inspection, need);
    return holder && { resources: [globOf(need.name, holder.module)] };
  }
  if (need.kind === 'bundle')
    return lacksBundle(inspection, need.name) ? { resources: [{ bundle: need.name }] } : undefined;
  const items = reflectionFor(inspection, need);
  return items.length > 0 ? { reflection: items } : undefined;
}

function reflectionFor(inspection: Inspection, need: Exclude<Need, { kind: 'resource' | 'bundle' }>): ReflectionItem[] {
  const { isRegistered, reflection } = inspection.builder.registries;
  const unless = (isMet: boolean, item: ReflectionItem): ReflectionItem[] => (isMet ? [] : [item]);
  switch (need.kind) {
    case 'class':
      return unless(isFoundByName(inspection, need.type), { type: need.type.name });
    case 'inspection':
      return unless(isRegistered('reflection', need.type.name), { type: need.type.name });
    case 'listing':
      return unless(isListed(inspection, need), { type: need.type.name });
    case 'query':
      return unless(reflection.isQueryable(need.member), itemOf(need.member));
    case 'access':
      return unless(isAccessible(inspection, selectedByEntry(need.member)), itemOf(need.member));
    case 'allocation':
      return unless(isAllocatable(inspection, need.type), { type: need.type.name, unsafeAllocated: true });
    case 'proxy': {
      const proxy = namesOf(need.interfaces);
      return unless(isRegistered('proxy', proxy.join(',')), { type: { proxy } });
    }
    case 'proxy-access': {
      const proxy = namesOf(need.interfaces);
      return unless(isAccessibleInProxy(inspection, proxy, need.member), { ...itemOf(need.member), type: { proxy } });
    }
    case 'serialization':
      return unless(isRegistered('serialization', need.type.name), { type: need.type.name, serializable: true });
    case 'lambda-serialization': {
      const lambda = { declaringClass: need.host.name, interfaces: namesOf(need.interfaces) };
      const isMet = inspection.build.request.metadata.serialization.some(
        ({ type }) => type.kind === 'lambda' && type.declaringClass === lambda.declaringClass,
      );
      return unless(isMet, { type: { lambda }, serializable: true });
    }
  }
}

/** The builder also lets a name find the types in registered signatures, and the supertypes of reachable classes. */
export function isFoundByName(inspection: Inspection, type: JavaType): boolean {
  const { registries } = inspection.builder;
  if (registries.isRegistered('reflection', type.name) || registries.reflection.isQueryable(type)) return true;
  return supertypesIn(inspection).has(type);
}

const supertypesIn = perInspection(
  ({ fixedPoint }) => new Set(fixedPoint.classes.flatMap(({ superclass, interfaces }) => [superclass, ...interfaces])),
);

export function isAccessible({ builder }: Inspection, member: JavaMethod | JavaField): boolean {
  const key = member instanceof JavaMethod ? member.name + member.descriptor : member.name;
  return builder.registries.isRegistered('reflection', member.owner.name, key);
}

/** An entry has no result type. Like `getDeclaredMethod`, it selects the method that a covariant bridge leads to. */
function selectedByEntry(member: JavaMethod | JavaField): JavaMethod | JavaField {
  if (!(member instanceof JavaMethod && member.flags & Access.Bridge)) return member;
  const parameters = member.descriptor.slice(0, member.descriptor.indexOf(')') + 1);
  const isBridged = ({ name, descriptor, flags }: JavaMethod): boolean =>
    name === member.name && descriptor.startsWith(parameters) && !(flags & Access.Bridge);
  return member.owner.methods.find(isBridged) ?? member;
}

/** The files that older releases read cannot name the members of a proxy, so nothing is asked of them. */
function isAccessibleInProxy(
  { build: { request } }: Inspection,
  proxy: readonly string[],
  { name }: JavaMethod,
): boolean {
  return (
    needsLegacyMetadata(request.release.graalvm) ||
    request.metadata.reflection
      .filter(({ type }) => type.kind === 'proxy' && type.interfaces.join() === proxy.join())
      .some(
        ({ flags, methods }) =>
          flags.some((flag) => /^all\w+Methods$/.test(flag)) || methods.some((each) => each.name === name),
      )
  );
}

function isAllocatable({ build }: Inspection, { name }: JavaType): boolean {
  return build.request.metadata.reflection.some(
    ({ type, flags }) => type.kind === 'named' && type.name === name && flags.includes('unsafeAllocated'),
  );
}

/** A list leaves out what is not registered, without an error. One that has some members is taken to be meant. */
function isListed({ members, builder }: Inspection, { type, scope, group }: Listing): boolean {
  const own = membersIn(members, type, scope, group).filter(({ owner }) => owner === type);
  return own.length === 0 || own.some((member) => builder.registries.reflection.isQueryable(member));
}

function itemOf(member: JavaMethod | JavaField): ReflectionItem {
  const { owner, name } = member;
  return member instanceof JavaMethod
    ? { type: owner.name, methods: [{ name, parameterTypes: member.signature.parameters }] }
    : { type: owner.name, fields: [{ name }] };
}

/** The first JAR or folder on the paths, or module of the JDK, that has a file or a folder of this name. */
export function holderOf({ build }: Inspection, { name, isInJdk }: Omit<Resource, 'kind'>): Source | undefined {
  return build.program.sources.find(
    ({ visible, kind, container }) =>
      visible && (kind === 'jdk') === Boolean(isInJdk) && (container.has(name) || container.has(`${name}/`)),
  );
}

function lacksBundle({ build: { program, hierarchy }, builder, catalog, included }: Inspection, name: string): boolean {
  if (included.has(`${name.replaceAll('.', '/')}.properties`)) return false;
  const isBundleClass = (className: string): boolean =>
    hierarchy.find(className)?.isSubtypeOf(hierarchy.get('java.util.ResourceBundle')) ?? false;
  const { classes, files } = partsOf({ name }, program, catalog, isBundleClass);
  const isHeld =
    classes.some((each) => builder.registries.isRegistered('reflection', each)) ||
    files.some((file) => included.has(file.name));
  return classes.length + files.length > 0 && !isHeld;
}
