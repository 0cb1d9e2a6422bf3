/** Collects the resources of the image from every cause: patterns, bundles, folded look-ups and services. */
import { append, sortedUnique } from '../../../../model/collections.ts';
import type { BundleEntry, Entry, Metadata } from '../../../../model/metadata.ts';
import { compareText } from '../../../../model/names.ts';
import { formatPlace } from '../../../../model/place.ts';
import type { ResourceFact, ResourceRule } from '../../../../model/resource.ts';
import type { Source } from '../../../input/modules/program.ts';
import { type Bundle, type BundleParts, partsOf, withLocaleSuffix } from '../../../input/resources/bundles.ts';
import { createCatalog, type Found } from '../../../input/resources/catalog.ts';
import { canonicalName } from '../../../input/resources/glob.ts';
import { compileRules, matchRules } from '../../../input/resources/rules.ts';
import type { Fact } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { causeOf, compareProvenance, writtenAt } from './provenance.ts';
import type { ReflectionRegistry } from './reflection.ts';

export interface ResourceRegistry {
  /** One resource by its name: of a named module, or else of the class path. */
  add(name: string, module: string | undefined, provenance: Provenance): void;
  /** All of a source but its classes and JARs. */
  addAll(source: Source, provenance: Provenance): void;
  /** A file that the builder writes itself, from what it found in a source. */
  generate(name: string, from: Source, content: string, provenance: Provenance): void;
  /** A resource bundle by its base name, in the image's locales unless others are given. */
  bundle(bundle: Bundle, provenance: Provenance): Fact[];
  /** Adds the patterns and bundles of metadata that arrives after the analysis has first ended. */
  amend(metadata: Metadata): void;
  /** The resources of the image. To be called once the analysis has ended. */
  outcome(): { facts: ResourceFact[]; rules: ResourceRule[] };
}

interface Wanted {
  readonly name: string;
  readonly module: string | undefined;
  readonly provenance: Provenance[];
  /** The kind of entry that it gets if no source has it. */
  otherwise?: Found;
}

const ABSENT: Found = { kind: 'absent', copies: [] };

export function createResources(build: Build, reflection: ReflectionRegistry): ResourceRegistry {
  const { request, program, hierarchy, discoveries } = build;
  const compiled = compileRules(request.metadata);
  const bundleEntries = [...request.metadata.bundles];
  const catalog = createCatalog(program);
  const wanted = new Map<string, Wanted>();
  const absent = new Map<string, Provenance[]>();
  let outcome: ReturnType<ResourceRegistry['outcome']> | undefined;

  function want(name: string, module: string | undefined, provenance: Provenance): Wanted {
    const key = `${name}\0${module ?? ''}`;
    const resource = wanted.get(key) ?? { name, module, provenance: [], otherwise: module ? ABSENT : undefined };
    wanted.set(key, resource);
    resource.provenance.push(provenance);
    return resource;
  }

  function parts(bundle: Bundle | BundleEntry): BundleParts {
    const isOption = 'place' in bundle && bundle.place.argument !== undefined;
    const isBundleClass = (name: string): boolean =>
      hierarchy.find(name)?.isSubtypeOf(hierarchy.get('java.util.ResourceBundle')) ?? false;
    return partsOf(isOption ? withLocaleSuffix(bundle) : bundle, program, catalog, isBundleClass);
  }

  function addBundle(bundle: Bundle, provenance: Provenance): Fact[] {
    const found = parts(bundle);
    for (const { name, module } of found.files) want(name, module, provenance);
    for (const name of found.absent) append(absent, name, provenance);
    return found.classes.flatMap((name) => {
      const type = hierarchy.get(name);
      const nullary = type.method('<init>', '()V');
      return [...reflection.type(type, provenance), ...(nullary ? reflection.method(nullary, provenance) : [])];
    });
  }

  /** Undefined when the entry's condition was never met. */
  function provenanceOf({ condition, place }: Entry): Provenance | undefined {
    if (condition === undefined) return writtenAt(place);
    const type = hierarchy.find(condition);
    return type && discoveries.isReachable(type) ? writtenAt(place, type) : undefined;
  }

  function ruleOf(
    kind: ResourceRule['kind'],
    pattern: string,
    entry: Entry & { module?: string },
    names: string[],
  ): ResourceRule {
    const { module, condition, place } = entry;
    const matches = sortedUnique(names);
    return {
      kind,
      pattern,
      ...(module && { module }),
      ...(condition && { condition }),
      active: !!provenanceOf(entry),
      place,
      matches,
    };
  }

  function applyRules(): ResourceRule[] {
    const patterns = matchRules(compiled, catalog, build.gap).map(({ entry, excludes, matches }) => {
      const provenance = excludes ? undefined : provenanceOf(entry);
      if (provenance) for (const { name, source } of matches) want(name, source.module, provenance);
      return ruleOf(
        excludes ? 'exclude' : entry.syntax,
        entry.pattern,
        entry,
        matches.map(({ name }) => name),
      );
    });
    const bundles = bundleEntries.map((entry) => {
      const { classes, files } = parts(entry);
      return ruleOf('bundle', entry.name, entry, [...classes, ...files.map(({ name }) => name)]);
    });
    return [...patterns, ...bundles].sort(compareRules);
  }

  function factOf({ name, module, provenance }: Wanted, found: Found | undefined): ResourceFact[] {
    const distinct = provenance
      .toSorted(compareProvenance)
      .filter((each, i, all) => i === 0 || compareProvenance(all[i - 1], each) !== 0);
    return found ? [{ name, ...(module && { module }), ...found, causes: distinct.map(causeOf) }] : [];
  }

  function conclude(): { facts: ResourceFact[]; rules: ResourceRule[] } {
    const rules = applyRules();
    const facts = [...wanted.values()].flatMap((resource) => {
      const { name, module, otherwise } = resource;
      return factOf(resource, otherwise?.kind === 'file' ? otherwise : (catalog.find(name, module) ?? otherwise));
    });
    const present = new Set(facts.filter(({ module }) => !module).map(({ name }) => name));
    for (const [name, provenance] of absent) {
      if (!present.has(name)) facts.push(...factOf({ name, module: undefined, provenance }, ABSENT));
    }
    return {
      rules,
      facts: facts.sort((a, b) => compareText(a.name, b.name) || compareText(a.module ?? '', b.module ?? '')),
    };
  }

  return {
    add: (name, module, provenance) => void want(canonicalName(name), module, provenance),
    addAll(source, provenance) {
      for (const { name } of catalog.under('', (other) => other === source)) {
        if (!/\.(class|jar)$/.test(name)) want(name, source.module, provenance);
      }
    },
    generate(name, from, content, provenance) {
      const copies = [{ source: from.index, bytes: Buffer.byteLength(content) }];
      want(name, undefined, provenance).otherwise = { kind: 'file', copies };
    },
    bundle: addBundle,
    amend(metadata) {
      compiled.push(...compileRules(metadata));
      bundleEntries.push(...metadata.bundles);
      outcome = undefined;
    },
    outcome: () => (outcome ??= conclude()),
  };
}

function compareRules(a: ResourceRule, b: ResourceRule): number {
  const keyOf = ({ pattern, kind, module, condition, place }: ResourceRule): string =>
    [pattern, kind, module, condition, formatPlace(place)].join('\0');
  return compareText(keyOf(a), keyOf(b));
}
