import * as z from 'zod';
import { InputError, type Warn } from '../../../../model/diagnostic.ts';
import type { Placed } from '../../../../model/place.ts';
import type { Archives } from '../../archive/archives.ts';
import type { Container } from '../../archive/container.ts';
import { textIn } from '../../archive/text.ts';
import { type JsonDocument, parseJson } from '../syntax/json.ts';
import { withSlashes } from '../syntax/paths.ts';
import { parseProperties } from '../syntax/properties.ts';
import { validate } from '../syntax/validate.ts';
import { ENTRIES, LAYOUT_VERSION } from './layout.ts';

/** The paths in its maps have `/`, whatever system made it. */
export interface Bundle {
  readonly container: Container;
  readonly properties: ReadonlyMap<string, string>;
  readonly arguments: readonly Placed<string>[];
  readonly environment: ReadonlyMap<string, string>;
  readonly canonicalizations: ReadonlyMap<string, string>;
  readonly substitutions: ReadonlyMap<string, string>;
}

const pathMap = z.array(z.looseObject({ src: z.string(), dst: z.string() }));
const variables = z.array(z.looseObject({ key: z.string(), val: z.string() }));

function checkVersion(file: string, properties: ReadonlyMap<string, string>, warn: Warn): void {
  const [major, minor] = ['Major', 'Minor'].map((part) => Number(properties.get(`BundleFileVersion${part}`)));
  const place = { file, entry: ENTRIES.properties };
  if (Number.isNaN(major + minor)) {
    const message = 'Expected a number for BundleFileVersionMajor and for BundleFileVersionMinor.';
    throw new InputError({ id: 'not-a-bundle', message, place });
  }
  const known = `${LAYOUT_VERSION.major}.${LAYOUT_VERSION.minor}`;
  const message = `The bundle has layout ${major}.${minor}, and preimage knows ${known}.`;
  if (major > LAYOUT_VERSION.major) throw new InputError({ id: 'newer-bundle', message, place });
  if (minor > LAYOUT_VERSION.minor) warn({ id: 'newer-bundle', severity: 'warning', message, place });
}

export function readBundle(archives: Archives, file: string, warn: Warn): Bundle {
  const container = archives.open({ path: file });
  const missing = [ENTRIES.properties, ENTRIES.arguments].find((entry) => !container.has(entry));
  if (missing) {
    throw new InputError({
      id: 'not-a-bundle',
      message: `This is not a bundle: it has no ${missing}.`,
      place: { file },
    });
  }
  const parsed = parseProperties(textIn(container, ENTRIES.properties), { file, entry: ENTRIES.properties });
  const properties = new Map([...parsed].map(([key, { value }]) => [key, value]));
  checkVersion(file, properties, warn);

  const json = (entry: string): JsonDocument => parseJson(textIn(container, entry) || '[]', { file, entry });
  const paths = (entry: string): Map<string, string> =>
    new Map(validate(json(entry), pathMap).value.map(({ src, dst }) => [withSlashes(src), withSlashes(dst)]));
  const build = json(ENTRIES.arguments);
  return {
    container,
    properties,
    arguments: validate(build, z.array(z.string())).value.map((value, i) => ({ value, place: build.placeOf([i]) })),
    environment: new Map(validate(json(ENTRIES.environment), variables).value.map(({ key, val }) => [key, val])),
    canonicalizations: paths(ENTRIES.canonicalizations),
    substitutions: paths(ENTRIES.substitutions),
  };
}
