/** Objects that are made at build time, and that the builder does not allow in the image heap. */
import { basename } from 'node:path';
import { groupBy, unique } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { compareText } from '../../../model/names.ts';
import { type BuildRequest, flagOption, listOption } from '../../../model/request.ts';
import { agreeing } from '../../../model/wording.ts';
import { providersIn } from '../../graal/plugins/dynamic/services.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { type DisallowedObject, DisallowedObjectSearch } from './disallowed-objects.ts';
import { buildFailure, howToDefer, locateInitializer } from './initialized-classes.ts';

interface Held extends DisallowedObject {
  readonly root: JavaField;
}

/** Objects behind the static fields of the program's classes. A library gets one finding for each class of object. */
export const disallowedHeapObjects: Rule = (inspection) => {
  const { build, builder, ownership } = inspection;
  const { buildTime } = builder.initialization;
  const search = new DisallowedObjectSearch(buildTime, build.discoveries);
  const isOwn = ({ owner }: JavaField): boolean => ownership.ofType(owner) === 'own';
  const held = [...buildTime.roots]
    .filter((root) => buildTime.heap.keepsValueOf(root))
    .sort((a, b) => Number(isOwn(b)) - Number(isOwn(a)) || compareText(`${a}`, `${b}`))
    .flatMap((root) => search.from(root).map((found) => ({ ...found, root })))
    .sort((a, b) => Number(b.isCertain) - Number(a.isCertain));
  const groups = groupBy(held, ({ root, type }) => `${isOwn(root) ? root : ''} ${type.name}`);
  return Array.from(groups.values(), (group) => heapFinding(inspection, group));
};

function heapFinding(inspection: Inspection, group: readonly Held[]): Finding {
  const [{ root, type, object, kind, isCertain }] = group;
  const { jvm, policy } = inspection.builder.initialization.buildTime;
  const names = namesToAllow(type);
  const what = kind ? `${kind} (${names})` : `an instance of ${names}, which is initialized at run time`;
  const others = unique(group.map((it) => it.root)).length - 1;
  const more = others === 0 ? '' : `. So ${agreeing(others, 'does 1 more field', `do ${others} more fields`)}`;
  // Deferring one of many classes would only move the error to the next.
  const scopes = unique(group.map(({ root: { owner } }) => policy.ruleFor(owner)?.name || owner.name));
  const defer =
    group.every((it) => it.root.owner === root.owner) || group.some((it) => policy.forcingRuleOf(it.root.owner))
      ? howToDefer(inspection, root.owner)
      : `Initialize these classes at run time with --initialize-at-run-time=${scopes.join(',')}`;
  const otherwise = kind ? '' : `; or allow the object with --initialize-at-build-time=${names}`;
  return {
    id: 'heap-object',
    subject: `${root} ${names}`,
    ...buildFailure(isCertain, `${root} is set at build time and holds ${what}${more}`),
    fix: `${defer}${otherwise}.`,
    ...locateInitializer(inspection, root.owner, object && jvm.siteOf(object)),
  };
}

/** A lambda or a proxy is allowed through its interfaces. */
function namesToAllow(type: JavaType): string {
  return type.definition.generated ? type.interfaces.map(({ name }) => name).join(',') : type.name;
}

interface CachedService {
  readonly service: string;
  /** The static fields of the JDK that hold the provider, or the method that returns it. */
  readonly holders: readonly string[];
  /** Do the options leave the providers to run time? */
  readonly isDeferred?: (request: BuildRequest) => boolean;
}

/** The services whose providers the builder's JVM loads from the program's path, and leaves in the JDK's state. */
const CACHED_SERVICES: readonly CachedService[] = [
  {
    service: 'java.lang.System$LoggerFinder',
    holders: ['jdk.internal.logger.LazyLoggers#provider', 'java.lang.System$LoggerFinder#service'],
  },
  {
    service: 'java.nio.file.spi.FileSystemProvider',
    holders: ['java.nio.file.spi.FileSystemProvider#installedProviders()Ljava/util/List;'],
    isDeferred: (request) =>
      !flagOption(request, 'AddAllFileSystemProviders', true) ||
      listOption(request, 'FutureDefaults').some(({ value }) => /^all$|-jdk$|-file-system-providers$/.test(value)),
  },
];

export const cachedProviders: Rule = ({ build, builder }) => {
  const { request, program, hierarchy, discoveries } = build;
  const isUsed = (holder: string): boolean => {
    const method = holder.includes('(') ? hierarchy.findMethod(holder) : undefined;
    const field = method ? undefined : hierarchy.findField(holder);
    return method ? discoveries.isReachable(method) : field !== undefined && discoveries.isRead(field);
  };
  const sources = program.sources.filter(({ visible, kind }) => visible && kind !== 'jdk');
  return CACHED_SERVICES.flatMap(({ service, holders, isDeferred }) => {
    const providers = sources.flatMap((source) => providersIn(source, service));
    const holder = providers.length > 0 ? holders.find(isUsed)?.replace(/\(.*/, '') : undefined;
    if (!holder || isDeferred?.(request)) return [];
    return providers.flatMap(({ name, source, place }): Finding[] => {
      const type = hierarchy.find(name);
      if (!type || builder.initialization.buildTime.policy.isBuildTime(type)) return [];
      return [
        {
          id: 'heap-object',
          severity: 'error',
          subject: `${holder} ${name}`,
          message: `The build will fail: the builder loads the provider ${name} into ${holder}, and its class is initialized at run time.`,
          fix: `Leave ${basename(source.path)} out of the build; or allow the provider, and then each object that it holds, with --initialize-at-build-time=${name}.`,
          place,
        },
      ];
    });
  });
};
