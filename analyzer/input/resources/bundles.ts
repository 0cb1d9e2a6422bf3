/** Which classes and properties files make up a resource bundle in an image's locales. */
import type { BundleEntry } from '../../../model/metadata.ts';
import { packageOf } from '../../../model/names.ts';
import { flagOption } from '../../../model/request.ts';
import type { Program } from '../modules/program.ts';
import type { Catalog } from './catalog.ts';
import { candidateSuffixes, defaultLocale, includedLocales, type Locale, parseLocale, ROOT } from './locales.ts';

export type Bundle = Pick<BundleEntry, 'name' | 'module' | 'locales' | 'classNames'>;

export interface BundleParts {
  readonly classes: readonly string[];
  readonly files: readonly { readonly name: string; readonly module?: string }[];
  /** The properties files that a look-up tries in vain. */
  readonly absent: readonly string[];
}

export function partsOf(
  bundle: Bundle,
  program: Program,
  catalog: Catalog,
  isBundleClass: (name: string) => boolean,
): BundleParts {
  const { request } = program;
  const base = bundle.name.replaceAll('/', '.');
  const path = base.replaceAll('.', '/');
  const modules = modulesOf(base, bundle.module, program);
  const filesOf = (suffix: string): BundleParts['files'] =>
    modules
      .map((module) => ({ name: `${path}${suffix}.properties`, module }))
      .filter(({ name, module }) => catalog.find(name, module));
  const exists = (suffix: string): boolean => isBundleClass(base + suffix) || filesOf(suffix).length > 0;

  function lookUp(locale: Locale): string[] {
    const suffixes = candidateSuffixes(locale);
    const fallsBack = suffixes.length > 1 && !suffixes.slice(0, -1).some(exists);
    return fallsBack ? [...suffixes, ...candidateSuffixes(defaultLocale(request)).filter(exists)] : suffixes;
  }

  function everySuffix(): string[] {
    const listed = catalog.under(`${path}_`, (source) => modules.includes(source.module));
    return listed.flatMap(
      ({ name }) => /^(_[a-z]{2,3}(?:_\w+)?)\.(?:properties|class)$/.exec(name.slice(path.length))?.[1] ?? [],
    );
  }

  const byDefault = !bundle.locales && !bundle.classNames;
  const locales = byDefault ? includedLocales(request) : (bundle.locales ?? []).map(parseLocale);
  const suffixes = new Set([
    ...locales.flatMap(lookUp),
    ...(byDefault && flagOption(request, 'IncludeAllLocales') ? [...lookUp(ROOT), ...everySuffix()] : []),
  ]);
  // A class comes before a properties file of its name.
  const properties = [...suffixes].filter((suffix) => !isBundleClass(base + suffix));
  return {
    classes: [...[...suffixes].map((suffix) => base + suffix), ...(bundle.classNames ?? [])].filter(isBundleClass),
    files: properties.flatMap(filesOf),
    absent: [...suffixes]
      .filter((suffix) => filesOf(suffix).length === 0)
      .map((suffix) => `${path}${suffix}.properties`),
  };
}

/** `-H:IncludeResourceBundles=a.B_fr` means the bundle `a.B` in French alone. */
export function withLocaleSuffix(bundle: Bundle): Bundle {
  const [, name, locale] = /^([^_]*)_(.*)$/.exec(bundle.name) ?? [];
  return name === undefined ? bundle : { ...bundle, name, locales: [locale] };
}

/** The modules that have the bundle's package, or else the class path. */
function modulesOf(base: string, named: string | undefined, program: Program): (string | undefined)[] {
  if (named !== undefined) return [program.modules.has(named) ? named : undefined];
  const home = packageOf(base);
  const owners = program.sources.filter(({ visible, descriptor }) => visible && descriptor?.packages.includes(home));
  return owners.length > 0 ? owners.map(({ module }) => module) : [undefined];
}
