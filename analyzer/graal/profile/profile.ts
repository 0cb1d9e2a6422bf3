/** What the builder does to the JDK, as recorded from the builder itself. A part is parsed when it is first needed. */
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { memoized } from '../../../model/collections.ts';
import type { Initialization } from '../../../model/image.ts';
import { packageOf, simpleNameOf } from '../../../model/names.ts';
import type { Graalvm } from '../../../model/release.ts';
import type { BaseImage, ClassEntry, Header, Holdings, Monitoring, ObjectEntry, ObjectLine } from './format.ts';

export interface Profile extends Header {
  /** For a class of the JDK or of the builder, by its binary name. */
  classEntry(name: string): ClassEntry | undefined;
  objectEntry(id: number): ObjectEntry;
  baseImage(): BaseImage;
  /** What a feature adds to the base image, if that has been recorded for this release. */
  monitoring(feature: Monitoring): Holdings | undefined;
  /** The text of each file of triggers, by its name. */
  triggerFiles(): ReadonlyMap<string, string>;
}

const DATA = new URL('./data/', import.meta.url);

export const loadProfile: (graalvm: Graalvm) => Profile = memoized(readProfile);

/** The recorded files are ASCII, which is the quickest to decode. */
function read(file: string, encoding: 'utf8' | 'latin1' = 'latin1'): string {
  const bytes = fs.readFileSync(new URL(file, DATA));
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString(encoding);
}

function readProfile(graalvm: Graalvm): Profile {
  const triggerFiles = [`${graalvm}/recorded.triggers`, `${graalvm}/written.triggers`, 'written.triggers'];
  const header: Header = JSON.parse(read(`${graalvm}/profile.json`));
  const classes = lazy(() => indexClasses(read(`${graalvm}/classes.txt`)));
  const objects = lazy(() => read(`${graalvm}/objects.jsonl`).split('\n'));
  return {
    ...header,
    classEntry: (name) => classes()(name),
    objectEntry: (id) => parseObject(objects(), id),
    baseImage: lazy(() => JSON.parse(read(`${graalvm}/base-image.json`))),
    monitoring(feature) {
      const file = `${graalvm}/monitoring-${feature}.json.gz`;
      return fs.existsSync(new URL(file, DATA)) ? JSON.parse(read(file)) : undefined;
    },
    triggerFiles: lazy(() => new Map(triggerFiles.map((file) => [file, read(file, 'utf8')]))),
  };
}

/** Each package is a paragraph: its name, then `NAME TIME [JSON]` for each class. */
function indexClasses(text: string): (name: string) => ClassEntry | undefined {
  const packages = new Map<string, () => Map<string, () => ClassEntry>>();
  for (const paragraph of text.split('\n\n')) {
    const end = paragraph.indexOf('\n');
    packages.set(
      paragraph.slice(0, end),
      lazy(
        () =>
          new Map(
            paragraph
              .slice(end + 1)
              .split('\n')
              .map(indexClass),
          ),
      ),
    );
  }
  return (name) => packages.get(packageOf(name))?.().get(simpleNameOf(name))?.();
}

function indexClass(line: string): [string, () => ClassEntry] {
  const start = line.indexOf(' ') + 1;
  const parse = (): ClassEntry => {
    const end = line.indexOf(' ', start);
    if (end < 0) return { time: line.slice(start) as Initialization };
    return { time: line.slice(start, end), ...JSON.parse(line.slice(end)) };
  };
  return [line.slice(0, start - 1), lazy(parse)];
}

function parseObject(lines: readonly string[], id: number): ObjectEntry {
  const line: ObjectLine = JSON.parse(lines[id]);
  if ('type' in line) return line;
  const { type, fields = {} } = parseObject(lines, line[0]);
  return { type, fields: Object.fromEntries(Object.keys(fields).map((name, i) => [name, line[i + 1]])) };
}

function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
