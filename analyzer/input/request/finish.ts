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
import type { Draft } from './draft.ts';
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
  return listOption(draft, 'ClassInitialization').map(({ value, place }) => {
    const [name, time = 'build_time'] = value.split(':');
    if (!['build_time', 'run_time', 'rerun'].includes(time)) {
      draft.faults.push({
        id: 'invalid-value',
        message: `Expected build_time or run_time after ${name}:, but found ${time}.`,
        place,
      });
    }
    return { name: name.trim(), time: time === 'build_time' ? 'build' : 'run', place };
  });
}

function settingsOf({ settings }: Draft): Setting[] {
  const winners = new Map(settings.map((setting) => [setting.key, setting]));
  return settings.map(({ key, value, ...setting }) => {
    const winner = key === undefined ? undefined : winners.get(key);
    return winner && winner.value !== value ? { ...setting, overriddenBy: winner.place } : setting;
  });
}

function nonEmpty(option: Placed<string> | undefined): Placed<string> | undefined {
  return option?.value ? option : undefined;
}

type Given = Pick<BuildRequest, 'arguments' | 'project' | 'metadataRepository'>;

export async function finish(draft: Draft, given: Given): Promise<BuildRequest> {
  const metadata = await readMetadata(draft);
  return {
    ...given,
    workingDirectory: draft.cwd,
    classPath: draft.paths.class,
    modulePath: draft.paths.module,
    mainModule: nonEmpty(valueOption(draft, 'Module')),
    mainClass: nonEmpty(valueOption(draft, 'Class')),
    sharedLibrary: flagOption(draft, 'SharedLibrary'),
    imageName: nonEmpty(valueOption(draft, 'Name')),
    addedModules: draft.addedModules,
    limitedModules: draft.limitedModules,
    accessGrants: accessGrantsOf(draft),
    initialization: initializationOf(draft),
    properties: Object.fromEntries(draft.properties),
    environment: Object.fromEntries(draft.environment),
    options: draft.options,
    metadata,
    settings: settingsOf(draft),
    files: draft.configurationFiles,
    warnings: draft.warnings,
  };
}
