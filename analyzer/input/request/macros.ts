/** Macro options: `--macro:NAME` stands for the folder `macros/NAME` under a `--configurations-path`. */
import { type Draft, noteFile, type Word } from './draft.ts';
import { argumentsOf, PROPERTIES_NAME, wordsOf } from './embedded.ts';
import { decodePropertiesFile } from './encodings.ts';
import { placeOfLocation, readBytes } from './files.ts';
import type { Argument } from './options/arguments.ts';
import { parseProperties } from './syntax/properties.ts';

/** Undefined when no configurations path has the macro, as for those that come with GraalVM. */
export function expandMacro(draft: Draft, { name, values, place }: Argument): Word[] | undefined {
  const { files, platform } = draft;
  const [, macro = '', parameter] = /^([^=]*)(?:=(.*))?$/s.exec(values[0] ?? '') ?? [];
  const folder = draft.macroRoots
    .map((root) => platform.join(root, `${name.slice(2, -1)}s`, macro))
    .findLast((candidate) => files.find(platform.join(candidate, PROPERTIES_NAME)));
  const file = folder && files.find(platform.join(folder, PROPERTIES_NAME));
  if (!file) return undefined;
  if (draft.enabledMacros.has(folder)) return [];
  draft.enabledMacros.add(folder);

  const origin = placeOfLocation(file.location);
  noteFile(draft, { format: 'properties', place: origin });
  const text = decodePropertiesFile(draft, readBytes(draft.archives, file.location), origin);
  const source = { properties: parseProperties(text, origin), folder, parameter };
  const prefixed = (prefix: string, key: string): Word[] => wordsOf(draft, source, key, prefix);
  const paths = [...prefixed('--class-path=', 'ImageClasspath'), ...prefixed('--module-path=', 'ImageModulePath')];
  const ownJars = files.list(folder).filter((child) => child.endsWith('.jar'));
  return [
    ...prefixed('--', 'Requires'),
    ...(paths.length > 0
      ? paths
      : ownJars.map((jar) => ({ value: `--class-path=${platform.join(folder, jar)}`, place }))),
    ...prefixed('-H:Class=', 'ImageClass'),
    ...prefixed('-H:Module=', 'ImageModule'),
    ...argumentsOf(draft, source),
  ];
}
