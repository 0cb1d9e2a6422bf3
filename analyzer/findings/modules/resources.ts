/** Resources that are on the paths, and that the module system keeps a look-up from finding. */
import { describeDenial } from '../../../model/access.ts';
import { groupBy } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { ALL_UNNAMED } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import { librarySources } from '../../graal/class-lists.ts';
import { fixContextOf } from '../../image/fix-context.ts';
import type { ResourceBarrier } from '../../input/modules/access.ts';
import { accessFixOf } from '../../input/modules/access-fix.ts';
import type { Source } from '../../input/modules/program.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callText, type Lookup, lookupsOf } from '../lookups.ts';
import { locate } from '../sites.ts';
import { isKnownText } from '../values/value.ts';
import { callerOf, JVM_ONLY, PROBE, WILL_FAIL } from './denials.ts';
import { despiteOwnGrants, isGrantedByBuilder } from './run-time-grants.ts';

const LOADER = 'java.lang.ClassLoader';
const BY_CLASS = ['java.lang.Class#getResource', 'java.lang.Class#getResourceAsStream'];
const BY_MODULE = ['java.lang.Module#getResourceAsStream'];
const BY_LOADER = ['getResource', 'getResourceAsStream', 'getResources', 'resources'].map((it) => `${LOADER}#${it}`);
const BY_SYSTEM = ['', 'AsStream', 's'].map((ending) => `${LOADER}#getSystemResource${ending}`);

interface ResourceSearch extends Lookup {
  readonly name: string;
  /** The class whose module is searched. None for a class loader. */
  readonly owner?: string;
}

interface Barred extends ResourceSearch {
  readonly holder: Source;
  readonly barrier: ResourceBarrier;
}

export const barredResources: Rule = (inspection) => {
  const { build, ownership } = inspection;
  const sources = librarySources(build.program);
  if (!sources.some(({ descriptor }) => descriptor)) return [];
  // A library tries one way after another, so it fails only if all do.
  const attempts = groupBy(searchesOf(inspection), ({ name, origin: { method, bci } }) =>
    ownership.ofType(method.owner) === 'own' ? `${name} ${method.id} ${bci}` : name,
  );
  return [...attempts.values()].flatMap((searches) => {
    const holders = sources.filter(({ container }) => container.sizeOf(searches[0].name) !== undefined);
    const barred = searches.flatMap((search) => holders.flatMap((holder) => barredBy(inspection, search, holder)));
    if (barred.length === 0 || barred.length < searches.length * holders.length) return [];
    return findingFor(inspection, barred.find(({ barrier }) => barrier.kind === 'encapsulated') ?? barred[0]);
  });
};

function searchesOf(inspection: Inspection): ResourceSearch[] {
  const byOwner = (targets: readonly string[], folderOf: (owner: string) => string): ResourceSearch[] =>
    lookupsOf(inspection, targets, [0, 1]).flatMap((lookup) => {
      const [type, name] = lookup.values;
      if (!(type instanceof JavaType) || !isKnownText(name)) return [];
      const owner = type.element.name;
      const path = name.startsWith('/') ? name : `${folderOf(owner)}/${name}`;
      return { ...lookup, owner, name: path.replace(/^\//, '') };
    });
  const byLoader = [...lookupsOf(inspection, BY_LOADER, [1]), ...lookupsOf(inspection, BY_SYSTEM, [0])];
  return [
    ...byOwner(BY_CLASS, (owner) => packageOf(owner).replaceAll('.', '/')),
    ...byOwner(BY_MODULE, () => ''),
    ...byLoader.flatMap((lookup) => (isKnownText(lookup.values[0]) ? { ...lookup, name: lookup.values[0] } : [])),
  ];
}

function barredBy(inspection: Inspection, search: ResourceSearch, holder: Source): Barred[] {
  const { name, owner, call } = search;
  const user = callerOf(call.method);
  const barrier = inspection.build.program.access.barrierTo(holder, name, { owner, user });
  const isOpenedByCode =
    barrier?.kind === 'encapsulated' &&
    !barrier.byClassLoader &&
    !despiteOwnGrants(inspection, { user, used: name, missing: [barrier.missing] });
  return barrier && !isOpenedByCode ? [{ ...search, holder, barrier }] : [];
}

function findingFor(inspection: Inspection, barred: Barred): Finding {
  const { build, ownership, included } = inspection;
  const { call, origin, name, holder, barrier } = barred;
  const resource = `${holder.module ?? ALL_UNNAMED}/${name}`;
  const common = { ...(ownership.ofType(origin.method.owner) === 'own' ? WILL_FAIL : PROBE), ...locate(build, origin) };
  if (barrier.kind === 'other-module') {
    const place = holder.module ? `module ${holder.module}` : `${holder.name}, on the class path`;
    return {
      id: 'resource-in-other-module',
      subject: `${resource}=${barrier.searched}`,
      message: `${callText(call)} will not find ${name}: it looks only in module ${barrier.searched}, and the file is in ${place}.`,
      fix: otherModuleFix(inspection, barred),
      ...common,
    };
  }

  const { missing, byClassLoader } = barrier;
  // An executable checks only `Class.getResource` and `Module.getResourceAsStream`.
  const isChecked = !byClassLoader && callText(call) !== 'Class.getResourceAsStream';
  const worksInImage = included.has(name) && (!isChecked || isGrantedByBuilder(inspection, missing));
  const outcome = worksInImage ? `finds ${name} in the image, and will not on the JVM` : `will not find ${name}`;
  const cause = byClassLoader
    ? `module ${missing.module} does not open ${missing.package} to all, as a class loader needs`
    : describeDenial({ missing: [missing] });
  return {
    id: 'encapsulated-resource',
    subject: byClassLoader ? resource : `${resource}=${missing.target}`,
    message: `${callText(call)} ${outcome}, because ${cause}.`,
    ...(byClassLoader
      ? { fix: `${openToAll(missing)}, or call getResource on a class of that module, from its own code.` }
      : accessFixOf([missing], fixContextOf(inspection.image))),
    ...common,
    ...(worksInImage && { ...JVM_ONLY, certainty: undefined }),
  };
}

function otherModuleFix({ build }: Inspection, { holder, name }: Barred): string {
  const barrier = build.program.access.barrierTo(holder, name);
  const call = `getClassLoader().getResource("${name}")`;
  return barrier?.kind === 'encapsulated'
    ? `${openToAll(barrier.missing)}, and ask the class loader, with ${call}.`
    : `Ask the class loader, with ${call}, or move the file into the module that is searched.`;
}

function openToAll(missing: { readonly module: string; readonly package: string }): string {
  return `Declare \`opens ${missing.package};\` in the module-info.java of ${missing.module}`;
}
