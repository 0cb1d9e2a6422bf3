/** `-H:Preserve` registers whole packages, modules and class path entries for every kind of dynamic access. */
import { resolve } from 'node:path';
import { ALL_UNNAMED } from '../../../../model/module.ts';
import { packageOf } from '../../../../model/names.ts';
import type { Placed } from '../../../../model/place.ts';
import { listOption } from '../../../../model/request.ts';
import { annotationsOf } from '../../../input/classfile/annotations.ts';
import type { Source } from '../../../input/modules/program.ts';
import type { JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { classNamesOf } from '../../class-lists.ts';
import { TARGET_CLASS } from '../substitutions/annotations.ts';
import { readAttributes } from './mentions.ts';
import { QUERIES } from './metadata.ts';
import type { MemberGroup } from './reflection.ts';
import type { Registries } from './registries.ts';

/** The part of the JDK that `all` means. */
const JDK_MODULES = `
  java.base java.datatransfer java.desktop java.instrument java.logging java.management java.naming java.prefs java.rmi
  java.security.sasl java.smartcardio java.sql java.sql.rowset java.transaction.xa java.xml java.xml.crypto
  jdk.accessibility jdk.charsets jdk.crypto.cryptoki jdk.httpserver jdk.management jdk.naming.dns jdk.net
  jdk.nio.mapmode jdk.security.auth jdk.security.jgss jdk.unsupported jdk.unsupported.desktop jdk.xml.dom jdk.zipfs
`.split(/\s+/);

const GROUPS: readonly MemberGroup[] = [
  ...QUERIES,
  'allDeclaredConstructors',
  'allDeclaredMethods',
  'allPublicMethods',
  'allDeclaredFields',
  'allPublicFields',
  'unsafeAllocated',
];

/** Whole sources, with their resources, or the classes of some packages. */
type Selection = { readonly sources: (source: Source) => boolean; readonly packages?: (name: string) => boolean };

export function preserveListener(build: Build, registries: Registries): Listener {
  const written = listOption(build.request, 'Preserve');
  const selectors = written.slice(written.findLastIndex(({ value }) => value === 'none') + 1);
  return { start: () => selectors.flatMap((selector) => preserve(build, registries, selector)) };
}

function preserve(build: Build, registries: Registries, { value, place }: Placed<string>): Fact[] {
  const { program, hierarchy, request } = build;
  const provenance: Provenance = { reason: { kind: 'option', detail: `${value} is preserved`, place } };
  const ignored = new Set(listOption(request, 'IgnorePreserveForClasses').map((item) => item.value));
  const selection = selectionOf(value, request.workingDirectory);
  const sources = program.sources.filter((source) => source.visible && selection?.sources(source));
  const { packages = () => true } = selection ?? {};
  const names = sources
    .filter(({ descriptor }) => !selection?.packages || (descriptor?.packages.some(packages) ?? true))
    .flatMap(classNamesOf)
    .filter((name) => packages(packageOf(name)));
  if (!selection?.packages) for (const source of sources) registries.resources.addAll(source, provenance);
  if (selection?.packages ? names.length === 0 : sources.length === 0) {
    build.warn({
      id: 'nothing-preserved',
      severity: 'warning',
      message: `-H:Preserve=${value} selects nothing`,
      place,
      fix: 'Write all, none, module=NAME, package=NAME, package=NAME.* or path=ENTRY, for something on a path.',
    });
  }
  return names
    .filter((name) => !ignored.has(name) && !ignored.has(packageOf(name)))
    .flatMap((name) => hierarchy.find(name) ?? [])
    .filter((type) => !servesTheBuilder(build, type))
    .flatMap((type) => [
      ...registries.serialization(type, provenance),
      ...registries.jni.type(type, provenance),
      ...GROUPS.flatMap((group) => registries.reflection.all(type, group, provenance)),
    ]);
}

function selectionOf(selector: string, workingDirectory: string): Selection | undefined {
  const [, kind = selector, name = ''] = /^(\w+)=(.+)$/.exec(selector) ?? [];
  switch (kind) {
    case 'all':
      return { sources: (source) => source.kind !== 'jdk' || JDK_MODULES.includes(source.name) };
    case 'module':
      return { sources: ({ module = ALL_UNNAMED }) => module === name };
    case 'path':
      return { sources: (source) => source.kind === 'class-path' && source.path === resolve(workingDirectory, name) };
    case 'package': {
      const root = name.replace(/\.\*$/, '');
      return {
        sources: () => true,
        packages: (each) => each === root || (root !== name && each.startsWith(`${root}.`)),
      };
    }
    default:
      return undefined;
  }
}

function servesTheBuilder(build: Build, type: JavaType): boolean {
  const annotations = readAttributes(build, type, () => annotationsOf(type.definition.attributes));
  return (
    type.supertypes.some(({ name }) => name === 'org.graalvm.nativeimage.hosted.Feature') ||
    annotations.some((annotation) => annotation.type === TARGET_CLASS)
  );
}
