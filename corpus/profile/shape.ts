/** Turns a recording into the files of a profile. All is sorted, but for objects of one class in one place. */

import type { ClassEntry, Header, ObjectEntry, ObjectLine } from '../../analyzer/graal/profile/format.ts';
import { groupBy } from '../../model/collections.ts';
import { compareText, packageOf, simpleNameOf } from '../../model/names.ts';
import type { Builder } from '../oracle/install.ts';
import { baseImageOf, baseImageRoots } from './base-image.ts';
import { classEntries } from './classes.ts';
import { createEncoder } from './encoder.ts';
import { formatHoldings, json } from './files.ts';
import { knowledgeOf } from './knowledge.ts';
import { mergeObjects } from './merge-objects.ts';
import type { Recording } from './recording.ts';
import { providersOf, triggersOf } from './triggers.ts';

function formatClasses(entries: ReadonlyMap<string, ClassEntry>): string {
  const line = ([name, { time, ...rest }]: [string, ClassEntry]): string =>
    [simpleNameOf(name), time, json(rest)].filter((part) => part !== '{}').join(' ');
  const sorted = [...entries].sort(([a], [b]) => compareText(a, b));
  const packages = [...groupBy(sorted, ([name]) => packageOf(name))].sort(([a], [b]) => compareText(a, b));
  return `${packages.map(([name, classes]) => [name, ...classes.map(line)].join('\n')).join('\n\n')}\n`;
}

function formatObjects(objects: readonly ObjectEntry[]): string {
  const firsts = new Map<string, number>();
  const lines = objects.map((object, id): ObjectLine => {
    if (!object.fields || object.invokes) return object;
    const shape = [object.type, ...Object.keys(object.fields)].join();
    const like = firsts.get(shape);
    if (like === undefined) firsts.set(shape, id);
    return like === undefined ? object : [like, ...Object.values(object.fields)];
  });
  return `${lines.map(json).join('\n')}\n`;
}

/** The text of each file, by its name. */
export async function shapeProfile(
  recording: Recording,
  { graalvm, version, jdk }: Builder,
): Promise<Record<string, string>> {
  const knowledge = await knowledgeOf(recording, jdk);
  const named = groupBy([...providersOf(recording), ...recording('named')], ({ name }) => name);
  const namedValues = [...named.keys()].sort().map((name) => (named.get(name) ?? []).map(({ value }) => value));
  const roots = baseImageRoots(knowledge);
  const pinned = new Set(recording('class').flatMap(({ statics }) => Object.values(statics).flat()));
  // What triggers and folded calls pick by its name must not be merged with its neighbours.
  for (const [value, ...others] of namedValues) if (others.length === 0) pinned.add(value);
  const encoder = createEncoder(knowledge, mergeObjects(knowledge, pinned, [roots, ...namedValues]));
  const { ofJdk, ofBuilder } = classEntries(knowledge, encoder);

  const entries = new Map<string, ClassEntry>();
  const objects: ObjectEntry[] = [];
  const add = (name: string, entry: ClassEntry): void => {
    entries.set(name, entry);
    objects.push(...encoder.takeObjects());
  };
  for (const record of recording('class')) add(record.name, ofJdk(record));
  const baseImage = baseImageOf(knowledge, roots);
  const steps = encoder.steps(baseImage.steps);
  const header: Header = {
    builder: version,
    jdk: graalvm,
    named: Object.fromEntries([...named.keys()].sort().map((name, i) => [name, encoder.values(namedValues[i])])),
  };
  objects.push(...encoder.takeObjects());
  for (const name of recording('apiClass')
    .map((api) => api.name)
    .sort())
    encoder.builderClasses.add(name);
  for (const name of encoder.builderClasses) add(name, ofBuilder(name));

  return {
    'profile.json': `${JSON.stringify(header, undefined, 2)}\n`,
    'classes.txt': formatClasses(entries),
    'objects.jsonl': formatObjects(objects),
    'base-image.json': formatHoldings({ ...baseImage, steps }),
    'recorded.triggers': triggersOf(knowledge),
  };
}
