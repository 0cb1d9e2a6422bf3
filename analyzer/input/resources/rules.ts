/** What the configuration's patterns match. A resource makes no code reachable, so this waits for the analysis to end. */
import { InputError, type Warn } from '../../../model/diagnostic.ts';
import type { Metadata, ResourceEntry } from '../../../model/metadata.ts';
import { looksIn } from '../../../model/metadata.ts';
import { type Catalog, type Listed, withoutSlash } from './catalog.ts';
import { compileGlob, regexOfGlob } from './glob.ts';
import { type NamePattern, PatternError } from './name-pattern.ts';
import { compileRegex } from './regex.ts';

export interface CompiledRule {
  readonly entry: ResourceEntry;
  readonly excludes: boolean;
  readonly pattern: NamePattern;
}

export interface MatchedRule extends CompiledRule {
  /** For an include, without what is excluded. For an exclude, what it took away. */
  readonly matches: readonly Listed[];
}

/** The builder stops at a faulty pattern, and so does this: with all of them in one error. */
export function compileRules({ includedResources, excludedResources }: Metadata): CompiledRule[] {
  const faults: ConstructorParameters<typeof InputError> = [];
  const compile = (entry: ResourceEntry, excludes: boolean): CompiledRule[] => {
    try {
      return [{ entry, excludes, pattern: (entry.syntax === 'glob' ? compileGlob : compileRegex)(entry.pattern) }];
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const message = `The resource pattern ${entry.pattern} ${error.message}.`;
      faults.push({ id: 'invalid-pattern', message, place: entry.place, fix: fixFor(entry) });
      return [];
    }
  };
  const rules = [
    ...includedResources.flatMap((entry) => compile(entry, false)),
    ...excludedResources.flatMap((entry) => compile(entry, true)),
  ];
  if (faults.length > 0) throw new InputError(...faults);
  return rules;
}

function fixFor({ pattern }: ResourceEntry): string | undefined {
  const regex = regexOfGlob(pattern);
  if (regex) return `This looks like a glob, where a regex belongs. Write ${regex}`;
  if (pattern.includes('\\')) return 'Folders are separated by / on every system.';
  return undefined;
}

export function matchRules(rules: readonly CompiledRule[], catalog: Catalog, gap: Warn): MatchedRule[] {
  function matched(rule: CompiledRule, candidates: readonly Listed[]): MatchedRule {
    try {
      return {
        ...rule,
        matches: candidates.filter(({ name, source }) => looksIn(rule.entry, source.module) && accepts(rule, name)),
      };
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const { pattern, place } = rule.entry;
      const message = `The resource pattern ${pattern} ${error.message}, and is ignored.`;
      gap({ id: 'slow-pattern', severity: 'warning', message, place, fix: 'Avoid a repetition within a repetition.' });
      return { ...rule, matches: [] };
    }
  }

  const includes = rules.filter((rule) => !rule.excludes).map((rule) => matched(rule, candidatesFor(rule, catalog)));
  const candidates = includes.flatMap(({ matches }) => matches);
  // The builder has collected the resources before any condition can hold.
  const excludes = rules
    .filter((rule) => rule.excludes)
    .map((rule) => matched(rule, rule.entry.condition ? [] : candidates));
  const excluded = new Set(excludes.flatMap(({ matches }) => matches));
  const kept = includes.map((rule) => ({ ...rule, matches: rule.matches.filter((listed) => !excluded.has(listed)) }));
  return [...kept, ...excludes];
}

function candidatesFor({ entry, pattern }: CompiledRule, catalog: Catalog): Listed[] {
  return catalog.under(
    withoutSlash(pattern.prefix),
    ({ module }) => looksIn(entry, module),
    withoutSlash(pattern.infix),
  );
}

/** A regex may match a name with a slash appended, as if it were a folder's. */
function accepts({ entry, pattern }: CompiledRule, name: string): boolean {
  if (entry.syntax === 'glob') return pattern.matches(withoutSlash(name));
  return pattern.matches(name) || pattern.matches(`${name}/`);
}
