/** Turns each format of metadata file into the entries of `Metadata`. This module loads zod. */
import type { z } from 'zod';
import { typeNameOf } from '../../../../model/descriptors.ts';
import type { Warn } from '../../../../model/diagnostic.ts';
import type {
  BundleEntry,
  Entry,
  MethodSelector,
  ResourceEntry,
  TypeEntry,
  TypeFlag,
  TypeSelector,
} from '../../../../model/metadata.ts';
import type { Place } from '../../../../model/place.ts';
import type { Release } from '../../../../model/release.ts';
import type { MetadataFormat } from '../../../../model/request.ts';
import { globFaultOf } from '../../resources/glob.ts';
import type { JsonDocument, JsonPath } from '../syntax/json.ts';
import { validate } from '../syntax/validate.ts';
import { bundleEntry, type Collected, regexEntry } from './collected.ts';
import * as schemas from './schemas.ts';

export interface Reading {
  readonly document: JsonDocument;
  readonly into: Collected;
  readonly warn: Warn;
  /** By default, the newest. */
  readonly release?: Release;
  /** Gets what the prediction does not follow. By default, `warn` does. */
  readonly gap?: Warn;
  /** Gets what is understood here, and fails the builder. */
  readonly reject?: Warn;
  /** Whether an entry with `name` registers as much as one with `type`. */
  readonly namesAreComplete?: boolean;
  /** Whether `reachability-metadata.json` may have the conditions of the older files. */
  readonly allowsTypeReachable?: boolean;
}

interface Conditional {
  readonly condition?: { readonly typeReached?: unknown; readonly typeReachable?: unknown } | null;
}

const TYPE_FLAG =
  /^(?:(?:all|queryAll)(?:Declared|Public)(?:Methods|Constructors)|all(?:Declared|Public)(?:Fields|Classes)|allRecordComponents|allPermittedSubclasses|allNestMembers|allSigners|unsafeAllocated)$/;

const isTypeFlag = (key: string): key is TypeFlag => TYPE_FLAG.test(key);

function checked<T>({ document, warn }: Reading, schema: z.ZodType<T, T>): T {
  const { value, warnings } = validate(document, schema);
  warnings.forEach(warn);
  return value;
}

/** Each item of a list, with its condition and its place. */
function itemsOf<T extends Conditional>(reading: Reading, path: JsonPath, items?: readonly T[] | null): [T, Entry][] {
  return (items ?? []).map((item, index) => {
    const place = reading.document.placeOf([...path, index]);
    const condition = item.condition?.typeReached ?? item.condition?.typeReachable;
    return [item, typeof condition === 'string' ? { condition, place } : { place }];
  });
}

/** An array may be written as `Class.getName` gives it: `[Ljava.lang.String;`. */
function typeName(written: string): string {
  return /^\[+(?:[BCDFIJSZ]|L.+;)$/.test(written) ? typeNameOf(written) : written;
}

/** Undefined for a kind of type from a later schema, which the builder ignores. */
function selectorOf(type: schemas.TypeJson): TypeSelector | undefined {
  if (typeof type === 'string') return { kind: 'named', name: typeName(type) };
  if (type.proxy) return { kind: 'proxy', interfaces: type.proxy };
  if (!type.lambda) return undefined;
  return { kind: 'lambda', declaringClass: type.lambda.declaringClass, interfaces: type.lambda.interfaces };
}

function methodOf({ name, parameterTypes }: schemas.MethodJson): MethodSelector {
  return parameterTypes ? { name, parameterTypes: parameterTypes.map(typeName) } : { name };
}

function typeEntry(type: TypeSelector, members: schemas.MembersJson, complete: boolean, entry: Entry): TypeEntry {
  return {
    type,
    complete,
    flags: Object.keys(members)
      .filter(isTypeFlag)
      .filter((flag) => members[flag]),
    methods: members.methods?.map(methodOf) ?? [],
    queriedMethods: members.queriedMethods?.map(methodOf) ?? [],
    fields: members.fields?.map(({ name }) => name) ?? [],
    ...entry,
  };
}

/** Schema 1.2 gives a bundle a `module` too, but the builder takes one only from `module:name`. */
function bundleOf(name: string, { locales, classNames }: schemas.BundleJson, entry: Entry): BundleEntry {
  return { ...bundleEntry(name, entry), locales: locales ?? undefined, classNames: classNames ?? undefined };
}

function globOf(pattern: string, module: string | null | undefined, entry: Entry): ResourceEntry {
  return { syntax: 'glob', pattern, module: module ?? undefined, ...entry };
}

/** The builder reads a pattern that is one quotation, as the tracing agent writes them, as a glob if it is a valid one. */
function quotedGlobOf(pattern: string, { release }: Reading): string | undefined {
  if (release?.readsQuotationsAsGlobs === false) return undefined;
  const quoted = /^\\Q([^\\]+)\\E$/.exec(pattern)?.[1];
  return quoted === undefined || quoted.includes('//') || globFaultOf(quoted) ? undefined : quoted;
}

function patternOf(pattern: string, entry: Entry, reading: Reading): ResourceEntry {
  const quoted = quotedGlobOf(pattern, reading);
  return quoted === undefined ? regexEntry(pattern, entry, reading.warn) : globOf(quoted, undefined, entry);
}

function proxiesOf(reading: Reading, path: JsonPath, proxies: schemas.ProxiesJson = []): [TypeSelector, Entry][] {
  const odd = proxies.findIndex((item) => Array.isArray(item) !== Array.isArray(proxies[0]));
  if (odd >= 0) {
    const message = 'native-image refuses a mix of plain lists of interfaces and objects.';
    const place = reading.document.placeOf([...path, odd]);
    reading.reject?.({
      id: 'invalid-metadata',
      severity: 'error',
      message,
      place,
      fix: 'Write each as {"interfaces": […]}.',
    });
  }
  const objects = proxies.map((item) => (Array.isArray(item) ? { interfaces: item, condition: null } : item));
  return itemsOf(reading, path, objects).map(([{ interfaces }, entry]) => [{ kind: 'proxy', interfaces }, entry]);
}

function warnNotModelled({ warn, gap = warn }: Reading, what: string, place: Place): void {
  const message = `${what} are not modelled: the code that they reach is missing from the prediction.`;
  gap({ id: 'metadata-not-modelled', severity: 'warning', message, place });
}

/** Turns each `typeReachable` key into `typeReached`, in place. */
function renameConditions(json: unknown): void {
  if (!(json instanceof Object)) return;
  Object.values(json).forEach(renameConditions);
  if (!('typeReachable' in json)) return;
  Object.assign(json, { typeReached: json.typeReachable });
  delete json.typeReachable;
}

function readReachability(reading: Reading): void {
  const { into } = reading;
  if (reading.allowsTypeReachable) renameConditions(reading.document.value);
  const file = checked(reading, schemas.reachabilityFile);
  for (const section of ['reflection', 'jni'] as const) {
    for (const [item, entry] of itemsOf(reading, [section], file[section])) {
      const type = selectorOf(item.type);
      if (!type) continue;
      if (type.kind === 'lambda' && type.interfaces?.length === 0) {
        const message = 'native-image refuses a lambda with no "interfaces".';
        reading.reject?.({ id: 'invalid-metadata', severity: 'error', message, place: entry.place });
      }
      // This format has no `queriedMethods`, so the schema has not checked what may stand under that key.
      const registered = typeEntry(type, { ...item, queriedMethods: [] }, true, entry);
      into[section].push(registered);
      if (section === 'reflection' && item.jniAccessible) into.jni.push(registered);
      if (section === 'reflection' && item.serializable) into.serialization.push({ type, ...entry });
    }
  }
  for (const [item, entry] of itemsOf(reading, ['serialization'], file.serialization)) {
    const type = selectorOf(item.type);
    if (type) into.serialization.push({ type, ...entry });
  }
  for (const [item, entry] of itemsOf(reading, ['resources'], file.resources)) {
    if (item.glob !== undefined) into.includedResources.push(globOf(item.glob, item.module, entry));
    else if (item.bundle !== undefined) into.bundles.push(bundleOf(item.bundle, item, entry));
  }
  for (const [item, entry] of itemsOf(reading, ['bundles'], file.bundles)) {
    into.bundles.push(bundleOf(item.name, item, entry));
  }
  if (Object.values(file.foreign ?? {}).some((calls) => calls?.length)) {
    warnNotModelled(reading, 'Foreign calls', reading.document.placeOf(['foreign']));
  }
}

function readTypes(reading: Reading, section: 'reflection' | 'jni'): void {
  for (const [item, entry] of itemsOf(reading, [], checked(reading, schemas.reflectionFile))) {
    const type = { kind: 'named', name: typeName(item.name) } as const;
    reading.into[section].push(typeEntry(type, item, reading.namesAreComplete ?? false, entry));
  }
}

function readProxies(reading: Reading): void {
  for (const [type, entry] of proxiesOf(reading, [], checked(reading, schemas.proxyFile))) {
    reading.into.reflection.push(typeEntry(type, {}, false, entry));
  }
}

function readSerialization(reading: Reading, section: 'serialization' | 'deniedSerialization'): void {
  const into = reading.into[section];
  const file = checked(reading, schemas.serializationFile);
  const types = Array.isArray(file) ? itemsOf(reading, [], file) : itemsOf(reading, ['types'], file.types);
  for (const [{ name }, entry] of types) into.push({ type: { kind: 'named', name: typeName(name) }, ...entry });
  if (Array.isArray(file)) return;
  for (const [{ name }, entry] of itemsOf(reading, ['lambdaCapturingTypes'], file.lambdaCapturingTypes)) {
    into.push({ type: { kind: 'lambda', declaringClass: name }, ...entry });
  }
  for (const [type, entry] of proxiesOf(reading, ['proxies'], file.proxies)) into.push({ type, ...entry });
}

function readResources(reading: Reading): void {
  const { into, warn } = reading;
  const { globs, bundles, ...file } = checked(reading, schemas.resourcesFile);
  const resources = file.resources ?? [];
  const includes = Array.isArray(resources)
    ? itemsOf(reading, ['resources'], resources)
    : itemsOf(reading, ['resources', 'includes'], resources.includes);
  const excludes = Array.isArray(resources) ? [] : itemsOf(reading, ['resources', 'excludes'], resources.excludes);
  for (const [{ pattern }, entry] of includes) into.includedResources.push(patternOf(pattern, entry, reading));
  for (const [{ pattern }, entry] of excludes) {
    into.excludedResources.push(regexEntry(pattern, entry, warn));
    if (quotedGlobOf(pattern, reading) === undefined) continue;
    const message = 'The builder of GraalVM 25.0 crashes on an exclude that is one \\Q…\\E quotation.';
    const fix = `Put it in parentheses: (${pattern})`;
    reading.reject?.({ id: 'invalid-pattern', severity: 'error', message, place: entry.place, fix });
  }
  for (const [{ glob, module }, entry] of itemsOf(reading, ['globs'], globs)) {
    into.includedResources.push(globOf(glob, module, entry));
  }
  for (const [item, entry] of itemsOf(reading, ['bundles'], bundles))
    into.bundles.push(bundleOf(item.name, item, entry));
}

function readPredefinedClasses(reading: Reading): void {
  // The tracing agent always writes this file, mostly with no class in it.
  const index = checked(reading, schemas.predefinedClassesFile).findIndex(({ classes }) => classes.length > 0);
  if (index >= 0) warnNotModelled(reading, 'Predefined classes', reading.document.placeOf([index, 'classes']));
}

export const READERS: Readonly<Record<MetadataFormat, (reading: Reading) => void>> = {
  reachability: readReachability,
  reflection: (reading) => readTypes(reading, 'reflection'),
  jni: (reading) => readTypes(reading, 'jni'),
  proxy: readProxies,
  serialization: (reading) => readSerialization(reading, 'serialization'),
  'serialization-deny': (reading) => readSerialization(reading, 'deniedSerialization'),
  resources: readResources,
  'predefined-classes': readPredefinedClasses,
};
