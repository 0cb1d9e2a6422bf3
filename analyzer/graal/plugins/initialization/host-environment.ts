/** What an initializer finds when the builder runs it: the builder's JVM on Linux and x86-64, with the program's path. */
import type { HostEnvironment } from '../../../hosted/environment.ts';
import type { Container } from '../../../input/archive/container.ts';
import { readManifest } from '../../../input/archive/manifest.ts';
import type { Program, Source } from '../../../input/modules/program.ts';
import { type Content, isHeapObject, soleConstant } from '../../../jvm/constants.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import type { JavaField, JavaType } from '../../../jvm/types.ts';
import { declaringSources, providersIn } from '../dynamic/services.ts';
import { originalCodeOf } from '../substitutions/members.ts';

const SAME_EVERYWHERE: Readonly<Record<string, string>> = {
  'file.encoding': 'UTF-8',
  'file.separator': '/',
  'java.awt.headless': 'true',
  'java.vm.name': 'OpenJDK 64-Bit Server VM',
  'line.separator': '\n',
  'org.graalvm.nativeimage.imagecode': 'buildtime',
  'os.arch': 'amd64',
  'os.name': 'Linux',
  'path.separator': ':',
  'sun.arch.data.model': '64',
  'sun.cpu.endian': 'little',
  'sun.misc.unsafe.memory.access': 'allow',
};

const SET_BY_THE_MACHINE = `
  java.class.path java.home java.io.tmpdir java.library.path java.runtime.name java.runtime.version java.vendor
  java.vendor.url java.vendor.version java.vm.info java.vm.vendor java.vm.version native.encoding org.graalvm.version
  os.version stderr.encoding stdout.encoding sun.jnu.encoding user.dir user.home user.name
`;

/** The launcher passes these on without `-E`. */
const PASSED_VARIABLES = ['HOME', 'LANG', 'PATH', 'PWD'];

/** Does the property have the same value in the builder as in the running image? */
export function isFixedProperty(name: string): boolean {
  return (
    Object.hasOwn(SAME_EVERYWHERE, name) || /^java\.(vm\.|specification\.|version|vendor)|^org\.graalvm\./.test(name)
  );
}

function propertiesOf({ jdk, request }: Program): Map<string, string | null> {
  return new Map<string, string | null>([
    ...SET_BY_THE_MACHINE.trim()
      .split(/\s+/)
      .map((name) => [name, null] as const),
    ...Object.entries(SAME_EVERYWHERE),
    ['user.language', 'en'],
    ['user.country', 'US'],
    ['java.version', jdk.version],
    ['java.specification.version', String(jdk.feature)],
    ['java.vm.specification.version', String(jdk.feature)],
    ['org.graalvm.vendorversion', `GraalVM CE ${jdk.version}+1.1`],
    ['org.graalvm.nativeimage.kind', request.sharedLibrary ? 'shared' : 'executable'],
    ...Object.entries(request.properties),
  ]);
}

function isJar({ path }: Container): boolean {
  return path.endsWith('.jar');
}

function urlOf(container: Container, name: string): string {
  return isJar(container) ? `jar:file://${container.path}!/${name}` : `file://${container.path}/${name}`;
}

export function hostEnvironmentOf(
  program: Program,
  hierarchy: Hierarchy,
  recordedContents: (field: JavaField) => readonly Content[] | undefined = () => undefined,
): HostEnvironment {
  const inJdk: (boolean | undefined)[] = [];
  const sources = program.sources.filter(({ visible, kind }) => visible && kind !== 'jdk');
  let services: ReturnType<typeof declaringSources> | undefined;
  const sourceOf = ({ element }: JavaType): Source | undefined =>
    program.sourceOf(element.definition.host ?? element.name);
  return {
    feature: program.jdk.feature,
    properties: propertiesOf(program),
    variables: [...PASSED_VARIABLES, ...Object.keys(program.request.environment)],
    isJdk({ id, name, definition }: JavaType): boolean {
      inJdk[id] ??= (program.sourceOf(definition.host ?? name)?.kind ?? 'jdk') === 'jdk';
      return inJdk[id];
    },
    codeOf: ({ definition }) => originalCodeOf(definition),
    access: program.access,
    moduleOf: (type) => sourceOf(type)?.module,
    manifestAttribute(type, name) {
      const source = sourceOf(type);
      const isJarOnClassPath = source && source.module === undefined && isJar(source.container);
      return isJarOnClassPath ? readManifest(source.container).get(name)?.value : undefined;
    },
    resources: (name, owner, user) =>
      sources
        .filter((holder) => holder.container.has(name) && !program.access.barrierTo(holder, name, { owner, user }))
        .map(({ container }) => ({ url: urlOf(container, name), read: () => container.read(name) })),
    providersOf({ name }) {
      services ??= declaringSources(program);
      const providers = (services.get(name) ?? []).flatMap((source) => providersIn(source, name));
      return [...new Set(providers.flatMap((provider) => hierarchy.find(provider.name) ?? []))];
    },
    recorded(field) {
      const constant = field.isFinal ? soleConstant(recordedContents(field)) : undefined;
      if (constant === undefined) return undefined;
      if (isHeapObject(constant)) return { type: constant.type };
      return { value: field.descriptor === 'J' ? BigInt(Number(constant)) : constant };
    },
  };
}
