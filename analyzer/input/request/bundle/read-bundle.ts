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
import { ENTRIES, READABLE_VERSIONS } from './layout.ts';

/** The paths in its maps have `/`, whatever system made it. */
export interface Bundle {
  readonly container: Container;
  readonly properties: ReadonlyMap<string, string>;
  readonly arguments: readonly Placed<string>[];
  readonly environment: ReadonlyMap<string, string>;
  readonly canonicalizations: ReadonlyMap<string, string>;
  readonly substitutions: ReadonlyMap<string, string>;
}

/** A string in layout 0.9, and an object from 1.0 on. */
const storedPath = z.union([z.string(), z.looseObject({ style: z.string(), text: z.string() })]);
const pathMap = z.array(z.looseObject({ src: storedPath, dst: storedPath }));
const variables = z.array(z.looseObject({ key: z.string(), val: z.string() }));

/** Layout 1.0 spells `C:\a` as `/win/c/a`, `\\host\a` as `/win/unc/host/a`, and `a\b` as `win-rel/a/b`. */
function pathOf(stored: z.infer<typeof storedPath>): string {
  if (typeof stored === 'string') return withSlashes(stored);
  if (stored.style !== 'Windows') return stored.text;
  return stored.text
    .replace(/^\/win\/([a-z])(?:\/|$)/, (_, drive: string) => `${drive.toUpperCase()}:/`)
    .replace(/^\/win\/(?:unc|root)\//, '/')
    .replace(/^win-rel\//, '');
}

function checkVersion(file: string, properties: ReadonlyMap<string, string>, warn: Warn): void {
  const [major, minor] = ['Major', 'Minor'].map((part) => Number(properties.get(`BundleFileVersion${part}`)));
  const place = { file, entry: ENTRIES.properties };
  if (Number.isNaN(major + minor)) {
    const message = 'Expected a number for BundleFileVersionMajor and for BundleFileVersionMinor.';
    throw new InputError({ id: 'not-a-bundle', message, place });
  }
  const known = READABLE_VERSIONS.map((newest, each) => `${each}.${newest}`).join(' and ');
  const message = `The bundle has layout ${major}.${minor}, and preimage knows ${known}.`;
  if (major >= READABLE_VERSIONS.length) throw new InputError({ id: 'newer-bundle', message, place });
  if (minor > READABLE_VERSIONS[major]) warn({ id: 'newer-bundle', severity: 'warning', message, place });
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
    new Map(validate(json(entry), pathMap).value.map(({ src, dst }) => [pathOf(src), pathOf(dst)]));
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
