/** The configuration that a JAR or a folder carries under `META-INF/native-image`. */
import { posix } from 'node:path';
import { InputError } from '../../../model/diagnostic.ts';
import type { Place } from '../../../model/place.ts';
import { textIn } from '../archive/text.ts';
import { attempt, type Draft, noteFile, type Word } from './draft.ts';
import type { Found } from './files.ts';
import { formatOfFile, sourceIn } from './metadata/sources.ts';
import { type Property, parseProperties } from './syntax/properties.ts';

const FOLDER = 'META-INF/native-image/';
export const PROPERTIES_NAME = 'native-image.properties';

type Placeholders = ReadonlyMap<string, string>;

/** The words of one property, each after `prefix`, with `${.}` and the placeholders of `-V` filled in. */
export function wordsOf(property: Property | undefined, prefix: string, placeholders: Placeholders): Word[] {
  return (property?.words() ?? []).map(({ value, place }) => {
    const filled = value.replace(/\$\{([^}]*)\}/g, (text, key) => placeholders.get(key) ?? failOn(text, key, place));
    return { value: prefix + filled, place };
  });
}

function failOn(written: string, key: string, place: Place): never {
  const message = `Nothing gives a value for ${written}.`;
  throw new InputError({ id: 'missing-placeholder', message, place, fix: `Pass -V${key}=VALUE.` });
}

/** The arguments that a `native-image.properties` stands for. */
export function argumentsOf(properties: ReadonlyMap<string, Property>, placeholders: Placeholders): Word[] {
  const name = wordsOf(properties.get('ImageName'), '', placeholders);
  return [
    ...name.slice(0, 1).map(({ place }) => ({ value: `-H:Name=${name.map(({ value }) => value).join(' ')}`, place })),
    ...wordsOf(properties.get('JavaArgs'), '-J', placeholders),
    ...wordsOf(properties.get('Args'), '', placeholders),
  ];
}

/** Applies the properties files now, and queues the metadata files. */
export function applyEmbedded(draft: Draft, found: Found): void {
  const container = draft.archives.open(found.location);
  const names = container.names().filter((name) => name.startsWith(FOLDER));
  for (const entry of names.sort()) {
    const format = entry.endsWith(`/${PROPERTIES_NAME}`) ? 'properties' : formatOfFile(entry);
    if (!format) continue;
    const place = { file: container.path, entry };
    const exclusion = draft.exclusions.find(({ jar, resource }) => jar.find(found.path) && resource.find(`/${entry}`));
    if (exclusion) noteFile(draft, { format, place, excludedBy: exclusion.place });
    else if (format !== 'properties') draft.metadataSources.push(sourceIn(container, entry, format));
    else {
      noteFile(draft, { format, place });
      attempt(draft, () => {
        const properties = parseProperties(textIn(container, entry), place);
        draft.apply(argumentsOf(properties, new Map([...draft.placeholders, ['.', posix.dirname(entry)]])));
      });
    }
  }
}
