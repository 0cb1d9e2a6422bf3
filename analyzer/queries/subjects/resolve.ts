/** From what a user types to the thing that it names. */
import { unique } from '../../../model/collections.ts';
import { parseSignature } from '../../../model/descriptors.ts';
import { type Image, methodNameOf, type SourceFact } from '../../../model/image.ts';
import { packageOf, parseMethod, simpleNameOf } from '../../../model/names.ts';
import { withoutResult } from '../../../model/readable.ts';
import { inModule } from '../../../model/resource.ts';
import { SUBJECT_KINDS, type Subject, type SubjectKind } from '../../../model/subject.ts';
import { classIndices, isApplication, methodsOf } from '../../derivations/facts.ts';
import { modulesByName } from '../../image/layer-view.ts';
import { unreachableMethodsOf } from '../unreachable.ts';
import { isPresent, splitResource } from './presence.ts';

export interface WrittenSubject {
  readonly kind?: SubjectKind;
  readonly name: string;
}

export function parseSubject(text: string): WrittenSubject {
  const kind = SUBJECT_KINDS.find((each) => text.startsWith(`${each}:`));
  return kind ? { kind, name: text.slice(kind.length + 1).trim() } : { name: text.trim() };
}

/** Every name of a kind, in the image or not. Methods are named by class, in `methodNamesOf`. */
export function namesOf(image: Image, kind: Exclude<SubjectKind, 'method'>): string[] {
  const { modules, classes, resources, sources } = image;
  switch (kind) {
    case 'module':
      return unique([
        ...modules.flatMap(({ descriptor }) => [descriptor, ...descriptor.requires].map(({ name }) => name)),
        ...image.misses.classPathModules.map(({ name }) => name),
      ]);
    case 'package':
      return unique(namesOf(image, 'class').map(packageOf));
    case 'class':
      return [...classes.map(({ name }) => name), ...image.misses.classes.names];
    case 'resource':
      return unique([...resources.map(({ name }) => name), ...image.misses.resources.flat()]);
    case 'jar':
      return sources.filter(isApplication).map((source) => jarNameOf(image, source));
  }
}

/** Empty for a class that is out, as its methods are not recorded. */
export function methodNamesOf(image: Image, className: string): string[] {
  return [
    ...methodsOf(image, className).map((index) => methodNameOf(image, image.methods[index])),
    ...unreachableMethodsOf(image, className).map(({ name }) => name),
  ];
}

/** Its file name, or its path where two have one name. */
export function jarNameOf(image: Image, source: SourceFact): string {
  return image.sources.some((other) => other !== source && other.name === source.name) ? source.path : source.name;
}

/** How to ask `why` about a JAR, a folder or a module of the JDK. */
export function subjectOfSource(image: Image, source: SourceFact): Subject {
  return source.kind === 'jdk'
    ? { kind: 'module', name: source.name }
    : { kind: 'jar', name: jarNameOf(image, source) };
}

/** One subject when the text is clear, several when it is ambiguous, and none when nothing has that name. */
export function resolveSubject(image: Image, text: string): Subject[] {
  const { kind: given, name } = parseSubject(text);
  const kinds = given ? [given] : SUBJECT_KINDS;
  const across = (find: (kind: SubjectKind) => string[]): Subject[] =>
    kinds.flatMap((kind) => find(kind).map((found) => ({ kind, name: found })));

  // What is in the image is found without the misses, which are slow to make or to load.
  const present = across((kind) => (isAtHand(image, { kind, name }) ? [name] : []));
  if (present.length > 0) return withoutNamesakes(present);
  const exact = across((kind) => (kind !== 'method' && namesOf(image, kind).includes(name) ? [name] : []));
  return exact.length > 0 ? withoutNamesakes(exact) : across((kind) => abbreviated(image, kind, name));
}

/** A module is named after its main package, and so may be a folder. The name then means the module. */
function withoutNamesakes(subjects: Subject[]): Subject[] {
  const isModule = subjects.some(({ kind }) => kind === 'module');
  return isModule ? subjects.filter(({ kind }) => kind === 'module' || kind === 'class') : subjects;
}

/** Any module will do, as `Image.modules` has those that are out too. */
function isAtHand(image: Image, subject: Subject): boolean {
  return subject.kind === 'module' ? modulesByName(image).has(subject.name) : isPresent(image, subject);
}

function abbreviated(image: Image, kind: SubjectKind, name: string): string[] {
  switch (kind) {
    case 'module':
      return [];
    case 'package':
      return namesOf(image, kind).filter((each) => each === name.replaceAll('/', '.').replace(/\.\*?$/, ''));
    case 'class':
      return classesLike(image, name);
    case 'method':
      return methodsLike(image, name);
    case 'resource':
      return resourcesLike(image, name);
    case 'jar':
      return image.sources
        .filter((source) => isApplication(source) && isJarLike(source, name))
        .map((source) => jarNameOf(image, source));
  }
}

/** `C`, `a/b/C.class` and `a.b.C.Inner` all name classes. A simple name means the user's class, else one that is in. */
export function classesLike(image: Image, text: string): string[] {
  if (classIndices(image).has(text)) return [text];
  const dotted = (name: string): string => name.replace(/[/$]/g, '.');
  const wanted = dotted(text.replace(/\.(class|java)$/, ''));
  const last = simpleNameOf(wanted);
  const sources = [...image.classes.map(({ source }) => source), ...image.misses.classes.sources];
  const found = namesOf(image, 'class').flatMap((name, index) =>
    name.endsWith(last) && `.${dotted(name)}`.endsWith(`.${wanted}`) ? [{ name, source: sources[index] }] : [],
  );
  const whole = found.filter(({ name }) => dotted(name) === wanted);
  const present = found.filter(({ name }) => classIndices(image).has(name));
  const own = found.filter(({ source }) => isApplication(image.sources[source]));
  return ([whole, own, present].find((some) => some.length > 0) ?? found).map(({ name }) => name);
}

/** `C#m`, `C::m` or `C.m`, perhaps with a descriptor or with parameters as in source. */
export function splitMethod(
  text: string,
): { owner: string; name: string; parameters: string; marked: boolean } | undefined {
  const [, owner, mark, name, parameters = ''] = /^([^#(:]+)(#|::|\.)([^#(:.]+)(\(.*)?$/.exec(text) ?? [];
  return owner === undefined ? undefined : { owner, name, parameters, marked: mark !== '.' };
}

function methodsLike(image: Image, text: string): string[] {
  const written = splitMethod(text);
  if (!written) return [];
  const { name, parameters, marked } = written;
  return classesLike(image, written.owner).flatMap((owner) => {
    const bare = `${owner}#${name}`;
    if (!classIndices(image).has(owner)) return marked ? [bare] : [];
    const overloads = methodNamesOf(image, owner).filter((method) => method.startsWith(`${bare}(`));
    if (parameters === '') return overloads.length > 0 ? [bare] : [];
    const fitting = overloads.filter((method) => hasParameters(parseMethod(method).descriptor, parameters));
    return fitting.length > 1 ? unique(fitting.map(withoutResult)) : fitting;
  });
}

function hasParameters(descriptor: string, written: string): boolean {
  if (descriptor === written || withoutResult(descriptor) === written) return true;
  const short = (type: string): string =>
    type
      .trim()
      .replace('...', '[]')
      .replace(/^.*[.$]/, '');
  const wanted = written.slice(1, -1).split(',').map(short).join();
  return written.endsWith(')') && parseSignature(descriptor).parameters.map(short).join() === wanted;
}

/** With a leading slash, with `MODULE:` in front, or by its last part alone. */
function resourcesLike(image: Image, text: string): string[] {
  const { module, name } = splitResource(image, text);
  const wanted = name.replace(/^\//, '');
  const names = namesOf(image, 'resource');
  const found = names.includes(wanted) ? [wanted] : names.filter((each) => each.endsWith(`/${wanted}`));
  return found.map((each) => inModule(module, each));
}

/** By the end of its path, by its name without the version, or as `GROUP:ARTIFACT[:VERSION]`. */
function isJarLike({ name, path }: SourceFact, text: string): boolean {
  const [, artifact = text, version] = /^[\w.-]+:([\w.-]+)(?::([\w.+-]+))?$/.exec(text) ?? [];
  if (version !== undefined) return name === `${artifact}-${version}.jar`;
  return endsWithPath(path, text) || name.replace(/(-\d.*)?\.jar$/, '') === artifact.replace(/\.jar$/, '');
}

export function endsWithPath(path: string, end: string): boolean {
  const slashed = (file: string): string => `/${file.replaceAll('\\', '/').replace(/^\.?\/|\/$/g, '')}`;
  return slashed(path).endsWith(slashed(end));
}
