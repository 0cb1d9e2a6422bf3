/** `--bundle-apply`: the bundle's arguments take the option's place, and its copies that of the files they name. */
import { posix } from 'node:path';
import { sortedUnique } from '../../../../model/collections.ts';
import { InputError } from '../../../../model/diagnostic.ts';
import { type Draft, noteFile, type Word } from '../draft.ts';
import type { Files, Found } from '../files.ts';
import { findRequired } from '../path-entries.ts';
import { withSlashes } from '../syntax/paths.ts';
import { type Bundle, readBundle } from './read-bundle.ts';

/** The names directly under a folder, from a list of whole paths. */
function childNames(paths: Iterable<string>, folder: string): string[] {
  const inside = [...paths].filter((path) => path.startsWith(folder) && path !== folder);
  return sortedUnique(inside.map((path) => path.slice(folder.length).split('/', 1)[0]));
}

/** Nothing is unpacked. A path that the bundle does not know, as from a further argument, is looked for on the disk. */
function filesInBundle({ container, canonicalizations, substitutions }: Bundle, disk: Files): Files {
  function copyOf(path: string): string | undefined {
    const whole = withSlashes(path);
    for (let end = whole.length; end > 0; end = whole.lastIndexOf('/', end - 1)) {
      const copy = substitutions.get(whole.slice(0, end));
      if (copy !== undefined) return copy + whole.slice(end);
    }
    return undefined;
  }

  function found(path: string, copy: string): Found | undefined {
    if (container.has(copy)) return { path, kind: 'file', location: { path: container.path, inner: copy } };
    // The launcher writes no entries for folders, so an empty one leaves only its substitution.
    const inner = `${copy}/`;
    const isInput = copy.startsWith('input/') && substitutions.has(withSlashes(path));
    const isFolder = isInput || container.names().some((name) => name.startsWith(inner));
    return isFolder ? { path, kind: 'folder', location: { path: container.path, inner } } : undefined;
  }

  /** The folder of a wildcard is not recorded, but the JARs in it are. */
  function canonicalFolder(written: string): string | undefined {
    const member = [...canonicalizations].find(([path]) => posix.dirname(path) === written);
    return member && posix.dirname(member[1]);
  }

  return {
    resolve(directory, written) {
      const key = posix.normalize(withSlashes(written)).replace(/(?<=.)\/$/, '');
      const folder = posix.basename(key) === '*' ? canonicalFolder(posix.dirname(key)) : undefined;
      if (folder) return `${folder}/*`;
      return (
        canonicalizations.get(withSlashes(written)) ?? canonicalizations.get(key) ?? disk.resolve(directory, written)
      );
    },
    find(path) {
      const copy = copyOf(path);
      return copy === undefined ? disk.find(path) : found(path, copy);
    },
    list(folder) {
      const copy = copyOf(folder);
      if (copy !== undefined) return childNames(container.names(), `${copy}/`);
      const copied = childNames(substitutions.keys(), `${withSlashes(folder)}/`);
      return copied.length > 0 ? copied : disk.list(folder);
    },
  };
}

export function applyBundle(draft: Draft, words: readonly Word[], [option, second]: readonly Word[]): Word[] {
  if (second) {
    throw new InputError({ id: 'invalid-value', message: 'Only one bundle can be applied.', place: second.place });
  }
  // Settings such as `,dry-run` and `,container` may follow the name.
  const [, written] = /^[^=]*=(.+?)(?:,(?:dry-run|container|dockerfile=).*)?$/s.exec(option.value) ?? [];
  if (!written) {
    const message = '--bundle-apply needs a file.';
    throw new InputError({ id: 'missing-value', message, place: option.place, fix: 'Write --bundle-apply=FILE.nib.' });
  }
  const { path } = findRequired(draft, written, 'bundle', option);
  const bundle = readBundle(draft.archives, path, draft.warn);
  noteFile(draft, { format: 'bundle', place: { file: path } });
  draft.files = filesInBundle(bundle, draft.files);
  for (const [key, value] of bundle.environment) draft.environment.set(key, value);
  return words.flatMap((word) => (word === option ? [word, ...bundle.arguments] : word));
}
