/** Resource patterns that include nothing, or far too much. */
import type { Finding } from '../../../model/finding.ts';
import type { ResourceEntry } from '../../../model/metadata.ts';
import { isBuilderModule } from '../../../model/module.ts';
import type { ResourceRule } from '../../../model/resource.ts';
import { globOf } from '../../../model/resource.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { librarySources } from '../../graal/class-lists.ts';
import { regexMeantBy, slipOf } from '../../input/resources/pattern-slips.ts';
import { foldedByFile } from '../folding.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { resourceNamesIn } from '../values/name-patterns.ts';
import { writtenByUser } from './written.ts';

const MIB = 2 ** 20;
const BROAD_BYTES = 2 * MIB;
/** Of the files that share a word with a pattern, so many are tried as the one that it was written for. */
const CANDIDATES = 50;

function namesUnknownModule({ build }: Inspection, { module }: ResourceRule): boolean {
  // What is no module's name at all has had its warning.
  const isName = module !== undefined && /^[\p{L}\p{N}_$.]+$/u.test(module);
  return isName && !build.program.modules.has(module) && !isBuilderModule(module);
}

export const unknownModules: Rule = (inspection) => {
  const isWritten = writtenByUser(inspection);
  return inspection.image.resourceRules
    .filter((rule) => namesUnknownModule(inspection, rule) && isWritten(rule.place))
    .map(({ kind, pattern, module = '', place }) => ({
      id: 'unknown-module',
      severity: 'warning',
      subject: module,
      message: `The ${kind === 'bundle' ? 'bundle' : 'pattern'} ${pattern} is looked for in the module ${module}, which does not exist.`,
      fix:
        didYouMean(module, inspection.build.program.modules.keys()) ??
        'Put the module on the module path, or leave its name out.',
      place,
    }));
};

export const emptyPatterns: Rule = (inspection) => {
  const { image, build, included } = inspection;
  const isWritten = writtenByUser(inspection);
  const folders = new Set(image.resources.filter(({ kind }) => kind === 'directory').map(({ name }) => name));
  const excludes = image.resourceRules.filter(({ kind }) => kind === 'exclude');
  const excluded = new Set(excludes.flatMap(({ matches }) => matches));
  // As a regex, `dir/*` matches the folder alone.
  const isEmpty = ({ kind, pattern, matches }: ResourceRule): boolean =>
    matches.length === 0 || (kind === 'regex' && pattern.endsWith('/*') && matches.every((name) => folders.has(name)));
  const empty = image.resourceRules.filter(
    (rule) =>
      rule.kind !== 'exclude' &&
      rule.active &&
      isEmpty(rule) &&
      isWritten(rule.place) &&
      !namesUnknownModule(inspection, rule),
  );
  if (empty.length === 0) return [];

  const leftOut = librarySources(build.program).flatMap((source) =>
    resourceNamesIn(source)
      .filter((name) => !included.has(name) && !excluded.has(name))
      .map((name) => ({ name, module: source.module })),
  );
  const findings = empty.map((rule) => emptyFinding(rule, leftOut));
  return [
    ...findings.filter(({ severity }) => severity !== 'note'),
    ...foldedByFile(
      findings.filter(({ severity }) => severity === 'note'),
      (patterns) => `The patterns ${patterns} match nothing.`,
    ),
  ];
};

function emptyFinding(rule: ResourceRule, leftOut: readonly { name: string; module?: string }[]): Finding {
  const { kind, pattern, module, place } = rule;
  const finding = { id: 'empty-pattern', severity: 'warning', subject: pattern, place } as const;
  if (kind === 'bundle')
    return {
      ...finding,
      message: `There is no bundle ${pattern}.`,
      fix: 'Give its base name, with dots and without .properties.',
    };

  const entry: ResourceEntry = { syntax: kind === 'glob' ? 'glob' : 'regex', pattern, module, place };
  const words =
    pattern
      .replace(/\\[QE]/g, ' ')
      .toLowerCase()
      .match(/[\p{L}\p{N}]{2,}/gu) ?? [];
  const candidates = leftOut
    .map((file) => ({ ...file, shared: words.filter((word) => file.name.toLowerCase().includes(word)).length }))
    .filter(({ shared }) => shared > 0 && shared >= words.length - 2)
    .sort((a, b) => b.shared - a.shared)
    .slice(0, CANDIDATES);
  for (const { name, module: holder } of candidates) {
    const slip = slipOf(entry, name, holder);
    if (slip === undefined) continue;
    const metadata = { resources: [globOf(name, holder)] };
    const message = `The pattern ${pattern} matches no file. It is likely meant for ${name}, but ${slip}.`;
    const regex = regexMeantBy(entry, name);
    return {
      ...finding,
      message,
      fix: regex
        ? `Write ${regex}`
        : `Fix the pattern, or add ${JSON.stringify(metadata)} to reachability-metadata.json.`,
    };
  }
  // The tracing agent writes a glob for each name that a run has asked for in vain.
  const severity = kind === 'glob' ? 'note' : 'warning';
  return {
    ...finding,
    severity,
    message: `The pattern ${pattern} matches nothing.`,
    fix: 'Remove it, or add the file to a path.',
  };
}

export const broadPatterns: Rule = (inspection) => {
  const { image, ownership } = inspection;
  const sizes = new Map(
    image.resources.map(({ name, copies }) => [name, copies.reduce((sum, { bytes }) => sum + bytes, 0)]),
  );
  return image.resourceRules.flatMap(({ kind, pattern, active, matches, place }): Finding[] => {
    if (!active || (kind !== 'regex' && kind !== 'glob') || matches.length < 2) return [];
    // Some frameworks read class files, and then ask for them by name.
    const classes = /class(\\E)?\$?$/.test(pattern) ? 0 : matches.filter((name) => name.endsWith('.class')).length;
    const bytes = matches.reduce((sum, name) => sum + (sizes.get(name) ?? 0), 0);
    if (classes === 0 && bytes < BROAD_BYTES) return [];
    const extent = [
      `${matches.length} resources`,
      ...(bytes >= BROAD_BYTES ? [`of ${(bytes / MIB).toFixed(1)} MiB`] : []),
      ...(classes > 0 ? [`(${classes === 1 ? 'one is a class file' : `${classes} are class files`})`] : []),
    ];
    return [
      {
        id: 'broad-pattern',
        severity: ownership.isOwn(place) ? 'warning' : 'note',
        subject: pattern,
        message: `The pattern ${pattern} includes ${extent.join(' ')}.`,
        fix: 'Name the folders or the endings that the program reads. `preimage resources` lists what it matches.',
        place,
      },
    ];
  });
};
