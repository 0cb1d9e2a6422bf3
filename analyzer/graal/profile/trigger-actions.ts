/** What the actions of a trigger amount to. One that names what this JDK does not have does nothing. */
import { parseMethod } from '../../../model/names.ts';
import { isHeapObject, opaqueObject } from '../../jvm/constants.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Claim, Fact } from '../../pointsto/listener.ts';
import type { Provenance } from '../../pointsto/provenance.ts';
import type { Build } from '../build.ts';
import type { MemberRegistry } from '../plugins/dynamic/reflection.ts';
import type { Registries } from '../plugins/dynamic/registries.ts';
import type { RecordedJdk } from './recorded-jdk.ts';
import type { Action } from './trigger-rules.ts';

type Element = JavaType | JavaMethod | JavaField;

export function perform(
  { verb, subject }: Action,
  provenance: Provenance,
  { hierarchy }: Build,
  { profile, heap }: RecordedJdk,
  registries: Registries,
): Fact[] {
  const withProvenance = (claims: Claim[]): Fact[] => claims.map((claim) => ({ ...claim, ...provenance }));
  switch (verb) {
    case 'reflect':
    case 'jni': {
      const registry = verb === 'jni' ? registries.jni : registries.reflection;
      return elementsOf(subject, hierarchy).flatMap((element) => register(registry, element, provenance));
    }
    case 'embed': {
      const objects = heap.contentsOf(profile.named[subject] ?? []).filter(isHeapObject);
      return withProvenance(objects.map((object) => ({ kind: 'embedded', object })));
    }
    case 'resource': {
      const [module, name] = subject.split(':');
      registries.resources.add(name, module, provenance);
      return [];
    }
    case 'bundle':
      return registries.resources.bundle({ name: subject }, provenance);
    default:
      return withProvenance(elementsOf(subject, hierarchy).map((element) => claimOf(verb, element)));
  }
}

/** `a.B` is a class. `a.B#m` is a field or all overloads of a method, and `a.B#*` every method but the constructors. */
export function elementsOf(subject: string, hierarchy: Hierarchy): Element[] {
  if (!subject.includes('#')) return [hierarchy.find(subject) ?? []].flat();
  const { owner, name, descriptor } = parseMethod(subject);
  const type = hierarchy.find(owner);
  if (!type) return [];
  if (descriptor) return [type.method(name, descriptor) ?? []].flat();
  const isNamed = (method: JavaMethod): boolean => (name === '*' ? method.name[0] !== '<' : method.name === name);
  return [...type.methods.filter(isNamed), ...type.fields.filter((field) => field.name === name)];
}

function register(registry: MemberRegistry, element: Element, provenance: Provenance): Fact[] {
  if (element instanceof JavaType) return registry.type(element, provenance);
  return element instanceof JavaField ? registry.field(element, provenance) : registry.method(element, provenance);
}

function claimOf(verb: Action['verb'], element: Element): Claim {
  if (element instanceof JavaField) return { kind: 'read', field: element };
  if (!(element instanceof JavaType)) return { kind: 'invoked', method: element };
  return verb === 'object'
    ? { kind: 'embedded', object: opaqueObject(element) }
    : { kind: 'instantiated', type: element };
}
