/**
 * Finds the metadata and the options that a program lacks. What cures a finding makes more code reachable, which has
 * needs of its own, so the solver is resumed with each round of cures until no finding has a new one.
 */

import type { Finding } from '../model/finding.ts';
import type { Image, ImageOutline } from '../model/image.ts';
import { legacyFilesOf } from '../model/legacy-metadata.ts';
import type { Place } from '../model/place.ts';
import { needsLegacyMetadata, type Release } from '../model/release.ts';
import { type AnalyzeOptions, explain, outlineOf, resume, solve } from './analyze.ts';
import { chainOfPremise } from './derivations/chain.ts';
import { mergedOptions } from './findings/merged-metadata.ts';
import { type Amendment, resumableOption } from './graal/amendment.ts';
import type { Analysis } from './image/analysis.ts';
import { type Archives, createArchives } from './input/archive/archives.ts';
import { emptyMetadata, finishedMetadata } from './input/request/metadata/collected.ts';
import { READERS } from './input/request/metadata/entries.ts';

export interface FixOptions extends AnalyzeOptions {
  /** The findings that are to be cured. By default, all. */
  readonly select?: (image: ImageOutline) => readonly Finding[];
}

export interface FixPlan {
  /** Each has `metadata` or `options`. In the order of the rounds. */
  readonly cured: readonly Finding[];
  /** Cures that are left out, each with the error that it would give the build. */
  readonly withheld: readonly Withheld[];
  readonly before: ImageOutline;
  readonly after: ImageOutline & Pick<Image, 'registrations'>;
}

export interface Withheld {
  readonly finding: Finding;
  readonly error: Finding;
}

/** Stands for the file in the place of each new entry, whose line is the index of its finding in `cured`. */
const PLAN = 'preimage fix';

export async function planFix(args: readonly string[], options: FixOptions = {}): Promise<FixPlan> {
  const archives = createArchives();
  try {
    const withheld: Withheld[] = [];
    for (;;) {
      const { plan, analysis } = await converge(args, archives, options, withheld);
      const culprits = culpritsOf(plan, analysis);
      if (culprits.length === 0) return plan;
      withheld.push(...culprits);
    }
  } finally {
    archives.close();
  }
}

async function converge(
  args: readonly string[],
  archives: Archives,
  options: FixOptions,
  withheld: readonly Withheld[],
): Promise<{ plan: FixPlan; analysis: Analysis }> {
  const { select = ({ findings }) => findings } = options;
  const tried = new Set(withheld.map(({ finding }) => cureOf(finding)));
  const cured: Finding[] = [];
  let analysis = await solve(args, archives, options);
  const before = outlineOf(analysis);
  const { release } = analysis.build.request;

  for (let outline = before; ; outline = outlineOf(analysis)) {
    const round = select(outline).filter((each) => isCurable(each) && !tried.has(cureOf(each)));
    if (round.length === 0) {
      const after = { ...outline, registrations: analysis.builder.registries.registrations() };
      return { plan: { cured, withheld, before, after }, analysis };
    }
    for (const finding of round) tried.add(cureOf(finding));
    const earlier = cured.length;
    cured.push(...round);
    if (mergedOptions(round).every(resumableOption)) {
      analysis = resume(analysis, amendmentOf(round, earlier, release));
    } else {
      const given = mergedOptions(cured).filter((option) => !resumableOption(option));
      analysis = resume(await solve([...args, ...given], archives, options), amendmentOf(cured, 0, release));
    }
  }
}

function isCurable({ metadata, options, leftTo }: Finding): boolean {
  return (metadata ?? options) !== undefined && leftTo === undefined;
}

function cureOf({ metadata, options }: Finding): string {
  return JSON.stringify([metadata, options]);
}

/** Reads the entries as it would from a file, so that they mean here what they will mean there. */
function amendmentOf(findings: readonly Finding[], firstIndex: number, release: Release): Amendment {
  const into = emptyMetadata();
  for (const [index, { metadata = {} }] of findings.entries()) {
    const placeOf = (): Place => ({ file: PLAN, line: firstIndex + index });
    const files = needsLegacyMetadata(release.graalvm)
      ? legacyFilesOf(metadata)
      : [{ format: 'reachability', content: metadata } as const];
    for (const { format, content } of files) {
      READERS[format]({ document: { value: content, placeOf }, into, warn() {}, release });
    }
  }
  const options = mergedOptions(findings).flatMap((option) => resumableOption(option) ?? []);
  return { metadata: finishedMetadata(into), options };
}

/** The cures that make the builder refuse a build: those at the root of the chain of an error that is new. */
function culpritsOf({ cured, before, after }: FixPlan, analysis: Analysis): Withheld[] {
  const errorsOf = ({ findings }: ImageOutline): Finding[] => findings.filter(({ severity }) => severity === 'error');
  const old = errorsOf(before);
  const errors = errorsOf(after).filter(({ id, subject }) => !old.some((it) => it.id === id && it.subject === subject));
  if (errors.length === 0) return [];
  const image = explain(analysis, after);
  return errors.flatMap((error) => {
    const chain = error.premise ? chainOfPremise(image, error.premise) : [];
    const links = [error, ...chain, ...chain.flatMap(({ receiver = [] }) => receiver)];
    const named = links.flatMap(({ place }) => (place?.file === PLAN ? cured[place.line ?? 0] : []));
    // Where the chain names no cure, the later half is left out, again and again until the error is gone.
    return (named.length > 0 ? named : cured.slice(cured.length >> 1)).map((finding) => ({ finding, error }));
  });
}
