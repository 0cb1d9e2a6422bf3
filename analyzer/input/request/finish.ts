/** From a draft with all its arguments applied to the `BuildRequest`. */
import type { Placed } from '../../../model/place.ts';
import {
  type AccessGrant,
  type BuildRequest,
  flagOption,
  type InitializationRule,
  listOption,
  type Setting,
  valueOption,
} from '../../../model/request.ts';
import { type Draft, type KeyedSetting, reportRejected } from './draft.ts';
import { readMetadata } from './metadata/read-metadata.ts';

const GRANTS: ReadonlyMap<string, AccessGrant['kind']> = new Map([
  ['AddExports', 'exports'],
  ['AddOpens', 'opens'],
  ['AddReads', 'reads'],
]);

function accessGrantsOf(draft: Draft): AccessGrant[] {
  return draft.options.flatMap(({ name, value, place }) => {
    const kind = GRANTS.get(name);
    if (!kind) return [];
    const [, module, packageName, targets] = /^([^/=]+)(?:\/([^/=]+))?=(.+)$/.exec(value) ?? [];
    if (module === undefined || (kind === 'reads') !== (packageName === undefined)) {
      const form = kind === 'reads' ? 'MODULE=TARGET' : 'MODULE/PACKAGE=TARGET';
      draft.faults.push({
        id: 'invalid-value',
        message: `Expected ${form} for --add-${kind}, but found ${value}.`,
        place,
      });
      return [];
    }
    return targets.split(',').map((target) => ({ kind, module, package: packageName, target, place }));
  });
}

function initializationOf(draft: Draft): InitializationRule[] {
  const items = listOption(draft, 'ClassInitialization').filter(({ value }) => value !== '');
  return items.map(({ value, place }) => {
    const [name, time] = value.split(':');
    const message = `Expected build_time or run_time after ${name}:, but found ${time ?? 'nothing'}.`;
    const fault = { id: 'invalid-value', message, place };
    if (time === undefined) reportRejected(draft, { ...fault, severity: 'error' });
    else if (!['build_time', 'run_time', 'rerun'].includes(time)) draft.faults.push(fault);
    return { name, time: time === undefined || time === 'build_time' ? 'build' : 'run', place };
  });
}

/** The setting that holds for each key. The builder's JVM gets all `JavaArgs` before any other system property. */
function winnersOf({ settings }: Draft): Map<string, KeyedSetting> {
  const early = settings.filter(({ property }) => property === 'JavaArgs');
  const late = settings.filter(({ property }) => property !== 'JavaArgs');
  return new Map([...early, ...late].flatMap((setting) => (setting.key ? [[setting.key, setting]] : [])));
}

function settingsOf({ settings }: Draft, winners: ReadonlyMap<string, KeyedSetting>): Setting[] {
  return settings.map(({ key, value, property: _, ...setting }) => {
    const winner = key === undefined ? undefined : winners.get(key);
    return winner && winner.value !== value ? { ...setting, overriddenBy: winner.place } : setting;
  });
}

function propertiesOf(winners: ReadonlyMap<string, KeyedSetting>): Record<string, string> {
  const defined = [...winners].filter(([key]) => key.startsWith('-D'));
  return Object.fromEntries(defined.map(([key, { value = '' }]) => [key.slice(2), value]));
}

function nonEmpty(option: Placed<string> | undefined): Placed<string> | undefined {
  return option?.value ? option : undefined;
}

type Given = Pick<BuildRequest, 'arguments' | 'project' | 'metadataRepository' | 'graalvm'>;

export async function finish(draft: Draft, given: Given): Promise<BuildRequest> {
  const { metadata, unreadMetadata } = await readMetadata(draft);
  const winners = winnersOf(draft);
  return {
    ...given,
    workingDirectory: draft.cwd,
    release: draft.release,
    classPath: draft.paths.class,
    modulePath: draft.paths.module,
    foldersWithoutModule: draft.foldersWithoutModule,
    mainModule: nonEmpty(valueOption(draft, 'Module')),
    mainClass: nonEmpty(valueOption(draft, 'Class')),
    sharedLibrary: flagOption(draft, 'SharedLibrary'),
    imageName: nonEmpty(valueOption(draft, 'Name')),
    addedModules: draft.addedModules,
    limitedModules: draft.limitedModules,
    accessGrants: accessGrantsOf(draft),
    initialization: initializationOf(draft),
    properties: propertiesOf(winners),
    environment: Object.fromEntries(draft.environment),
    options: draft.options,
    metadata,
    unreadMetadata,
    settings: settingsOf(draft, winners),
    files: draft.configurationFiles,
    warnings: draft.warnings,
    gaps: draft.gaps,
    findings: draft.findings,
  };
}
