/** Finds the file in the user's repository that a problem should be pinned to. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { classNamed } from '../analyzer/derivations/facts.ts';
import type { Image } from '../model/image.ts';
import { classOfName, packageOf } from '../model/names.ts';
import type { Place } from '../model/place.ts';
import type { Locate, Location } from './formats/check/problems.ts';
import { shortPath } from './formats/diagnostic.ts';

const SOURCE_ROOTS = ['java', 'kotlin', 'scala', 'groovy', 'resources'].map((root) => `src/main/${root}`);

export function sourceLocator(image: Image, cwd: string): Locate {
  const within = (file: string): boolean => shortPath(file, cwd) !== file;
  const at = (file: string | undefined, line?: number): Location | undefined =>
    file !== undefined && within(file) ? { file: shortPath(file, cwd).replaceAll('\\', '/'), line } : undefined;

  /** Looks in the usual source folders of each project that the built JAR or folder is in. */
  function original(built: string, entry: string, module?: string): string | undefined {
    const roots = [...SOURCE_ROOTS, 'src', ...(module ? [`src/${module}`, module] : [])];
    for (let folder = built; within(folder) && folder !== dirname(folder); folder = dirname(folder)) {
      const found = roots.map((root) => join(folder, root, entry)).find(existsSync);
      if (found) return found;
    }
    return undefined;
  }

  function ofPlace({ file, entry, line }: Place): Location | undefined {
    if (file === undefined || entry === undefined) return at(file, line);
    return at(original(file, entry) ?? [join(file, entry)].find(existsSync), line);
  }

  return ({ premise, place }) => {
    const type = classNamed(image, premise && classOfName(premise.name));
    const source = type && image.sources[type.source];
    const entry = type?.sourceFile && join(...packageOf(type.name).split('.'), type.sourceFile);
    const code = source && entry ? at(original(source.path, entry, source.module), premise?.line) : undefined;
    return place?.entry?.endsWith('.json') ? (ofPlace(place) ?? code) : (code ?? (place && ofPlace(place)));
  };
}
