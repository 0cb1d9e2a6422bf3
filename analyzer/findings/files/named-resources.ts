/**
 * Resources that code names, where the way of the name to the look-up cannot be followed. A template engine joins a
 * folder, a name and a suffix, and a logging library tries a list of files; each part is a string in reachable code.
 */
import { posix } from 'node:path';
import { groupBy } from '../../../model/collections.ts';
import { packageOf } from '../../../model/names.ts';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Demand, Need, Origin } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { originAt, originOfClass } from '../lookups.ts';
import { hasOpenResourceLookup } from '../run-time/resources.ts';
import { type HeldString, namesInCode, stringsInAnnotations } from '../strings.ts';
import { isTranslation, plainName, type Resource, resourceIndexOf, withoutExtension } from './resource-index.ts';

const CONFIGURATION_FILE = /^([a-z\d]*[a-z])\d*\.(?:xml|properties|ya?ml|json)$/;
/** A folder with more is not taken whole: its name is a package's, or the program uses few of its files. */
const LARGEST_FOLDER = { files: 1000, bytes: 8 << 20 };

export function namedResources(inspection: Inspection): Demand[] {
  if (!hasOpenResourceLookup(inspection)) return [];
  const { ownership } = inspection;
  const strings = groupBy(namesInCode(inspection), ({ method }) => ownership.ofType(method.owner) === 'own');
  return [
    ...(strings.get(true) ?? []).flatMap((held) =>
      namedByApplication(inspection, held.text, held.method.owner, () => originAt(inspection, held)),
    ),
    ...inspection.ownClasses.flatMap((type) => namedByClass(inspection, type)),
    ...namedByLibraries(inspection, strings.get(false) ?? []),
    ...namedAfterLibraries(inspection),
  ];
}

export function isOwn({ ownership }: Inspection, { source }: Resource): boolean {
  return ownership.ofSource(source.index) === 'own';
}

export function originOfFile({ ownership }: Inspection, { source, name }: Resource, line?: number): Origin {
  return {
    place: { file: source.container.path, entry: name, ...(line && { line }) },
    standing: ownership.ofSource(source.index),
  };
}

/** The application's own strings name its own files by any part of their path. */
function namedByApplication(inspection: Inspection, text: string, holder: JavaType, origin: () => Origin): Demand[] {
  const index = resourceIndexOf(inspection.build.program);
  const name = plainName(text);
  const folders = [name, name.replaceAll('.', '/')].filter(
    (each) => text.includes('/') || !isPackage(inspection, each),
  );
  const own = [
    ...index.endingIn(name),
    ...(name.includes('/') ? [] : index.endingIn(name.replaceAll('.', '/'))),
    ...folders.flatMap((folder) => contentsOf(inspection, folder)),
  ].filter((resource) => isOwn(inspection, resource));
  return [...own, ...exactly(inspection, text, holder)]
    .flatMap((resource) => needsOf(resource, name))
    .map((need) => {
      const isFolder = need.kind === 'resource' && index.named(need.name).length === 0;
      return { need, likelihood: isFolder ? 'possible' : 'likely', origin: origin(), by: `The look-up of "${text}"` };
    });
}

/** The strings of its annotations, and the files that are named after it, as a mapping or a query often is. */
function namedByClass(inspection: Inspection, type: JavaType): Demand[] {
  const index = resourceIndexOf(inspection.build.program);
  const { name } = type;
  const origin = originOfClass(inspection, type);
  const path = name.replaceAll('.', '/');
  const namesakes = [...index.endingIn(path), ...index.under(path)].filter(
    (each) => isOwn(inspection, each) && !isGeneratedFile(inspection, each),
  );
  return [
    ...namesakes.map(
      (each): Demand => ({ need: fileNeed(each), likelihood: 'possible', origin, by: `A look-up for ${name}` }),
    ),
    ...stringsInAnnotations(type).flatMap((text) => namedByApplication(inspection, text, type, () => origin)),
  ];
}

/** Spring Data writes `Repository.json` beside `RepositoryImpl__AotRepository.class`, for tools to read. */
function isGeneratedFile({ build }: Inspection, { name }: Resource): boolean {
  const repository = withoutExtension(name).replaceAll('/', '.');
  return name.endsWith('.json') && build.program.sourceOf(`${repository}Impl__AotRepository`) !== undefined;
}

/** A library's strings name its own files, and those that it expects of the application by convention. */
function namedByLibraries(inspection: Inspection, strings: readonly HeldString[]): Demand[] {
  const { build, ownership } = inspection;
  const index = resourceIndexOf(build.program);
  const textsBySource = groupBy(strings, ({ method }) => ownership.sourceOf(method.owner));
  const holdsExtension = (holder: JavaType, { name }: Resource): boolean => {
    const extension = posix.extname(name);
    const held = textsBySource.get(ownership.sourceOf(holder)) ?? [];
    return held.some(({ text }) => text.endsWith(extension) || `.${text}` === extension);
  };
  // `log4j2` names `log4j2.xml` in a library that holds `.xml` too. A bundle's extension is the JDK's to add.
  const byStem = (name: string, holder: JavaType): Resource[] =>
    [...new Set([name, name.replace(/\.$/, '').replaceAll('.', '/')])]
      .flatMap((path) => index.endingIn(path).filter((each) => each.name.startsWith(path)))
      .filter((each) => each.name.endsWith('.properties') || holdsExtension(holder, each));

  return strings.flatMap((held) => {
    const { text, method } = held;
    const name = plainName(text);
    const inFolder = text.includes('/') && !isPackage(inspection, name) ? contentsOf(inspection, name) : [];
    const resources = [...exactly(inspection, text, method.owner), ...byStem(name, method.owner), ...inFolder];
    return resources.flatMap((resource) => {
      const by = build.program.sourceOf(method.owner.name)?.name ?? method.owner.name;
      const needs = needsOf(resource, name);
      if (isOwn(inspection, resource)) {
        const origin = originOfFile(inspection, resource);
        return needs.map((need): Demand => ({ need, likelihood: 'likely', origin, by }));
      }
      if (ownership.ofType(method.owner) === 'prepared' || isTranslation(resource)) return [];
      return needs.map((need): Demand => ({ need, likelihood: 'possible', origin: originAt(inspection, held), by }));
    });
  });
}

/** `log4j2.xml` is meant for `log4j-core.jar`, even while the code that names it is not reachable yet. */
function namedAfterLibraries(inspection: Inspection): Demand[] {
  const { build, image, ownership } = inspection;
  const used = [...new Set(image.classes.map(({ source }) => source))];
  const libraries = used
    .filter((index) => ownership.ofSource(index) === 'library')
    .map((index) => image.sources[index].name);
  return resourceIndexOf(build.program).all.flatMap((resource): Demand[] => {
    const stem = CONFIGURATION_FILE.exec(resource.name)?.[1];
    const by = stem && isOwn(inspection, resource) && libraries.findLast((name) => name.startsWith(`${stem}-`));
    return by
      ? [{ need: fileNeed(resource), likelihood: 'likely', origin: originOfFile(inspection, resource), by }]
      : [];
  });
}

/** By its full name, or by that within the package of the class that holds the string. */
function exactly({ build }: Inspection, text: string, holder: JavaType): Resource[] {
  const index = resourceIndexOf(build.program);
  const beside = `${packageOf(holder.name).replaceAll('.', '/')}/${text}`;
  return [plainName(text), beside].flatMap((name) => index.named(name));
}

function contentsOf({ build }: Inspection, folder: string): readonly Resource[] {
  const files = resourceIndexOf(build.program).under(folder);
  if (files.length === 0 || files.length > LARGEST_FOLDER.files || SERVICES_FOLDER.startsWith(`${folder}/`)) return [];
  const bytes = files.reduce((sum, { name, source }) => sum + (source.container.sizeOf(name) ?? 0), 0);
  return bytes > LARGEST_FOLDER.bytes ? [] : files;
}

/** Has the folder resources and, at any depth, reachable classes too? */
function isPackage({ build, image }: Inspection, folder: string): boolean {
  if (resourceIndexOf(build.program).under(folder).length === 0) return false;
  const prefix = `${folder.replaceAll('/', '.')}.`;
  return image.classes.some(({ name }) => name.startsWith(prefix));
}

/** A file that is named as a bundle is may be read as one. One that is found through a folder needs the folders too. */
function needsOf(resource: Resource, name: string): Need[] {
  const base = withoutExtension(resource.name).replaceAll('/', '.');
  if (resource.name.endsWith('.properties') && base === name.replaceAll('/', '.'))
    return [{ kind: 'bundle', name: base }];
  const isListed = resource.name.startsWith(`${name}/`);
  return [fileNeed(resource), ...(isListed ? [{ kind: 'resource', name } as const] : [])];
}

function fileNeed({ name }: Resource): Need {
  return { kind: 'resource', name };
}
