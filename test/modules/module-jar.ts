/** Modules for tests of resolution, written without a compiler: javac would refuse most of the faulty ones. */
import type { ModuleDeclaration } from '../../analyzer/input/classfile/module-info.ts';
import type { PackageAccess } from '../../model/module.ts';
import { classFileOf } from '../../model/names.ts';
import { type Files, zipOf } from '../archive/zip-writer.ts';

export interface ModuleSpec {
  name: string;
  open?: boolean;
  /** As in `module-info.java`: `static transitive a.b`. */
  requires?: string[];
  /** A package, or `package to a b`. */
  exports?: string[];
  opens?: string[];
  uses?: string[];
  provides?: ModuleDeclaration['provides'];
  /** Each gets one class, `C`. By default there is one package, with the module's name. */
  packages?: string[];
  /** For the ModulePackages attribute. */
  listedPackages?: string[];
}

const u2 = (...values: number[]) => values.flatMap((value) => [value >> 8, value & 0xff]);
const list = <T>(items: readonly T[], write: (item: T) => number[]) => [...u2(items.length), ...items.flatMap(write)];

function accessOf(clause: string): PackageAccess {
  const [name, , ...to] = clause.split(' ');
  return { package: name, to };
}

export function moduleInfoOf(spec: ModuleSpec): Buffer {
  const pool: number[][] = [];
  const text = (value: string) => pool.push([1, ...u2(Buffer.byteLength(value)), ...Buffer.from(value)]);
  const constant = (tag: number, value: string) => u2(pool.push([tag, ...u2(text(value))]));
  const module = (name: string) => constant(19, name);
  const type = (name: string) => constant(7, name.replaceAll('.', '/'));
  const packageName = (name: string) => constant(20, name.replaceAll('.', '/'));
  const access = ({ package: name, to }: PackageAccess) => [...packageName(name), ...u2(0), ...list(to, module)];
  const requires = (clause: string) => {
    const words = clause.split(' ');
    const flags = (words.includes('transitive') ? 0x20 : 0) | (words.includes('static') ? 0x40 : 0);
    return [...module(words[words.length - 1]), ...u2(flags, 0)];
  };
  const attribute = (name: string, body: number[]) => [...u2(text(name), 0, body.length), ...body];

  const attributes = [
    attribute('Module', [
      ...module(spec.name),
      ...u2(spec.open ? 0x20 : 0, 0),
      ...list(['java.base', ...(spec.requires ?? [])], requires),
      ...list((spec.exports ?? []).map(accessOf), access),
      ...list((spec.opens ?? []).map(accessOf), access),
      ...list(spec.uses ?? [], type),
      ...list(spec.provides ?? [], ({ service, providers }) => [...type(service), ...list(providers, type)]),
    ]),
    ...(spec.listedPackages ? [attribute('ModulePackages', list(spec.listedPackages, packageName))] : []),
  ];
  const body = [...u2(0x8000), ...type('module-info'), ...u2(0, 0, 0, 0), ...list(attributes, (each) => each)];
  return Buffer.from([...u2(0xcafe, 0xbabe, 0, 53, pool.length + 1), ...pool.flat(), ...body]);
}

/** Resolution never looks into a class, so these are empty. */
export function classesIn(...packages: string[]): Files {
  return Object.fromEntries(packages.map((name) => [classFileOf(`${name}.C`), '']));
}

export function modularJar(spec: ModuleSpec, files: Files = {}): Buffer {
  return zipOf({ 'module-info.class': moduleInfoOf(spec), ...classesIn(...(spec.packages ?? [spec.name])), ...files });
}

/** One JAR for each module, under `mods/`. */
export function modulePath(...specs: ModuleSpec[]): Files {
  return Object.fromEntries(specs.map((spec) => [`mods/${spec.name}.jar`, modularJar(spec)]));
}
