/** The recording, indexed, beside the JDK's own class files. */

import { createClassFiles } from '../../analyzer/graal/class-files.ts';
import type { Value } from '../../analyzer/graal/profile/format.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { Access } from '../../analyzer/input/classfile/access.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import { emptyMetadata, regexEntry } from '../../analyzer/input/request/metadata/collected.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { createCatalog } from '../../analyzer/input/resources/catalog.ts';
import { compileRules, matchRules } from '../../analyzer/input/resources/rules.ts';
import { Hierarchy } from '../../analyzer/jvm/hierarchy.ts';
import { groupBy } from '../../model/collections.ts';
import { isBuilderModule } from '../../model/module.ts';
import { byName, type Recording, type Records } from './recording.ts';

export interface Knowledge {
  readonly recording: Recording;
  /** Has the builder's classes too, with no methods. */
  readonly hierarchy: Hierarchy;
  readonly code: ReadonlyMap<string, Records['code']>;
  readonly baseMethods: ReadonlyMap<string, Records['baseMethod']>;
  readonly baseFields: ReadonlyMap<string, Records['baseField']>;
  readonly baseTypes: ReadonlyMap<string, Records['baseType']>;
  readonly objects: ReadonlyMap<Value, Records['object']>;
  readonly dispatches: ReadonlyMap<string, readonly Records['dispatch'][]>;
  inJdk(className: string): boolean;
  /** A lambda, a proxy or a part of a method handle. Its objects have fields, as those of the JDK do. */
  isGenerated(className: string): boolean;
  /** The engine makes its own class for a lambda in the JDK's code. */
  isEngineMade(className: string): boolean;
  /** Can its instances be of no other class? */
  isFinal(typeName: string): boolean;
  /** The JDK's resources that a regex of the builder includes, as `MODULE:NAME`. */
  resourcesMatching(pattern: string): string[];
}

export async function knowledgeOf(recording: Recording, jdk: string): Promise<Knowledge> {
  const archives = createArchives();
  const request = await readRequest(['-cp', import.meta.dirname], { archives, env: {} });
  const program = openProgram(request, { archives, jdk, warn: () => {} });
  const classFiles = createClassFiles(program, () => {});
  const builderClasses = byName(recording('builderClass'));
  const inJdk = (name: string): boolean => {
    const source = builderClasses.has(name) ? undefined : program.sourceOf(name);
    return source?.kind === 'jdk' && !isBuilderModule(source.name);
  };
  const hierarchy = new Hierarchy((name) => {
    const declared = builderClasses.get(name);
    if (!declared) return inJdk(name) ? classFiles.read(name) : undefined;
    const fields = declared.fields.map(([field, descriptor, flags]) => ({ name: field, descriptor, flags }));
    return { ...declared, fields, methods: [], generated: 'builder' };
  });
  return {
    recording,
    hierarchy,
    code: byName(recording('code')),
    baseMethods: byName(recording('baseMethod')),
    baseFields: byName(recording('baseField')),
    baseTypes: byName(recording('baseType')),
    objects: new Map(recording('object').map((object) => [`@${object.id}`, object])),
    dispatches: groupBy(recording('dispatch'), ({ target }) => target),
    inJdk,
    isGenerated: (name) => builderClasses.get(name)?.generated ?? false,
    isEngineMade: (name) => name.includes('$$Lambda') && inJdk(name.split('$$Lambda')[0]),
    isFinal: (name) => ((hierarchy.find(name)?.element.flags ?? 0) & Access.Final) !== 0,
    resourcesMatching(pattern) {
      const includedResources = [regexEntry(pattern, { place: {} }, () => {})];
      const rules = compileRules({ ...emptyMetadata(), includedResources });
      const [{ matches }] = matchRules(rules, createCatalog(program), () => {});
      return matches.flatMap(({ name, source }) => (source.kind === 'jdk' ? `${source.name}:${name}` : []));
    },
  };
}

export function ownerOf(member: string): string {
  return member.slice(0, member.indexOf('#'));
}

export function memberOf(member: string): string {
  return member.slice(member.indexOf('#') + 1);
}

/** Is it a string that starts with one of these characters? */
export function hasKind(value: Value, kinds: string): value is string {
  return typeof value === 'string' && kinds.includes(value[0]);
}
