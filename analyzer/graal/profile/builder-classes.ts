/** Classes that no class file declares: the builder's API, its runtime, and lambdas and proxies in the JDK's heap. */
import type { ClassDefinition, ClassSource, FieldDefinition } from '../../jvm/definition.ts';
import type { Declaration, MemberEntry } from './format.ts';
import type { Profile } from './profile.ts';

/** The builder's own modules come before the program's paths, so its API wins over a copy in a JAR. */
export function withBuilderClasses(source: ClassSource, profile: Profile): ClassSource {
  return (name) => {
    const declaration = profile.classEntry(name)?.declaration;
    return declaration ? definitionOf(name, declaration) : source(name);
  };
}

function definitionOf(name: string, { fields, methods, ...header }: Declaration): ClassDefinition {
  const member = ([memberName, descriptor, flags]: MemberEntry): FieldDefinition => ({
    name: memberName,
    descriptor,
    flags,
  });
  return { name, ...header, fields: fields.map(member), methods: methods.map(member), generated: 'builder' };
}
