/** Serialization works by reflection, so registering a class for it registers what the object streams look up. */
import type { JavaType } from '../../../jvm/types.ts';
import type { Fact } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { impliedWith } from './provenance.ts';
import type { MemberGroup, ReflectionRegistry } from './reflection.ts';
import type { RegistrationLog } from './registration-log.ts';

/** The default `serialVersionUID` is a hash of all members, and the builder registers them for use as well. */
const OF_THE_CLASS: readonly MemberGroup[] = [
  'allDeclaredConstructors',
  'allDeclaredMethods',
  'allDeclaredFields',
  'allRecordComponents',
];
const OF_FIELD_TYPES: readonly MemberGroup[] = [
  'queryAllDeclaredMethods',
  'queryAllDeclaredConstructors',
  'allDeclaredFields',
];

export function createSerialization(
  { hierarchy }: Build,
  reflection: ReflectionRegistry,
  log: RegistrationLog,
): (type: JavaType, provenance: Provenance) => Fact[] {
  const is = (type: JavaType, name: string): boolean => type.isSubtypeOf(hierarchy.get(name));

  /** Each class of the chain has its own fields in the stream, and any of them may supply the constructor. */
  function layerFacts(type: JavaType, layer: JavaType, provenance: Provenance): Fact[] {
    const constructs = type.isConcrete && !is(type, 'java.io.Externalizable');
    const nullary = constructs ? layer.method('<init>', '()V') : undefined;
    const fieldTypes = new Set(layer.fields.flatMap(({ descriptor }) => hierarchy.findByDescriptor(descriptor) ?? []));
    return [
      ...(nullary ? reflection.method(nullary, provenance) : []),
      ...reflection.all(layer, 'queryAllDeclaredConstructors', provenance),
      ...reflection.all(layer, 'allDeclaredFields', provenance),
      ...[...fieldTypes].flatMap((each) => OF_FIELD_TYPES.flatMap((group) => reflection.all(each, group, provenance))),
    ];
  }

  return (type, provenance) => {
    const facts = reflection.type(type, provenance);
    if (!is(type, 'java.io.Serializable')) return facts;
    log.record('serialization', type.name, undefined, provenance);
    const implied = impliedWith(provenance, `${type.name} is registered for serialization`);
    const chain = type.supertypes.filter((each) => each === type || !(each.isInterface || each.component));
    return [
      ...facts,
      { kind: 'instantiated', type, ...provenance },
      ...reflection.type(hierarchy.get('java.io.ObjectOutputStream'), implied),
      ...OF_THE_CLASS.flatMap((group) => reflection.all(type, group, implied)),
      ...chain.flatMap((layer) => layerFacts(type, layer, implied)),
    ];
  };
}

/** Registers what is needed to deserialize the lambdas that a class makes. */
export function serializedLambdaFacts(reflection: ReflectionRegistry, host: JavaType, provenance: Provenance): Fact[] {
  const deserialize = host.method('$deserializeLambda$');
  return deserialize ? [...reflection.type(host, provenance), ...reflection.method(deserialize, provenance)] : [];
}
