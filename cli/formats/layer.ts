import { describeMembership, groupOf, modulesByName, viewLayer } from '../../analyzer/image/layer-view.ts';
import type { ImageOutline } from '../../model/image.ts';
import type { LayerModule, LayerPolicy, ModuleFact, PackageAccess } from '../../model/module.ts';
import { classPathModulesOf, formatClassPathModules } from './class-path-modules.ts';
import { shortPath } from './diagnostic.ts';
import { bold, dim } from './style.ts';
import { formatOmission } from './summary.ts';
import { count, indent, paragraphs, table, wrap } from './text.ts';

export interface LayerFormat {
  readonly cwd: string;
  readonly columns: number;
  /** Adds what each module reads, exports, opens and binds. */
  readonly full?: boolean;
}

export function formatLayer(image: ImageOutline, policy: LayerPolicy, format: LayerFormat): string[] {
  const view = viewLayer(image, policy);
  const modules = modulesByName(image);
  const members = new Map(image.layers[policy].map((member) => [member.name, member]));
  const section = (title: string, names: readonly string[]): string[] => {
    const rows = names.map((name) => {
      const [member, module] = [members.get(name), modules.get(name)];
      const source = module && image.sources[module.source];
      const automatic = module?.descriptor.kind === 'automatic' ? ', automatic' : '';
      const origin = source && source.kind !== 'jdk' ? [dim(source.name + automatic)] : [];
      return [name, ...origin, member ? describeMembership(member, module) : describeAbsence(module, image, members)];
    });
    const lines = table(rows).flatMap((line, index) => {
      const member = members.get(names[index]);
      return format.full && member ? [line, ...details(image, member, modules.get(member.name), format)] : [line];
    });
    return names.length === 0 ? [] : [bold(title), ...indent(lines)];
  };
  return paragraphs(
    [`The boot layer has ${count(view.application.length + view.jdk.length, 'module')} ${dim(`(--layer ${policy})`)}`],
    section('Application', view.application),
    section('JDK', view.jdk),
    view.builder.length === 0 ? [] : [bold('Builder'), ...indent(wrap(view.builder.join(', '), format.columns - 2))],
    section('On the module path, and left out', view.out),
    formatClassPathModules(image, format.cwd, format.columns),
    formatOmission(view, format.columns),
  );
}

export function layerDocument(image: ImageOutline, policy: LayerPolicy): object {
  const { out, omittedByGraalvm } = viewLayer(image, policy);
  const modules = modulesByName(image);
  const members = image.layers[policy].map((member) => {
    const module = modules.get(member.name);
    const { descriptor, loader, uses, reachablePackages } = module ?? {};
    const origin = module && image.sources[module.source]?.path;
    const because = describeMembership(member, module);
    return { ...member, group: groupOf(image, module), because, origin, loader, uses, reachablePackages, descriptor };
  });
  const onClassPath = classPathModulesOf(image).map(({ ignoredModule, path }) => ({
    name: ignoredModule,
    origin: path,
  }));
  return { policy, modules: members, out, onClassPath, omittedByGraalvm };
}

function describeAbsence(
  module: ModuleFact | undefined,
  image: ImageOutline,
  members: Map<string, LayerModule>,
): string {
  if (!module?.observable) return 'hidden by --limit-modules';
  if (module.uses.length > 0) return 'used, but this policy leaves it out';
  const requirers = image.modules.flatMap(({ descriptor }) =>
    descriptor.requires
      .filter(({ name }) => name === module.descriptor.name)
      .map((requires) => ({ name: descriptor.name, static: requires.static, present: members.has(descriptor.name) })),
  );
  const nearest = requirers.find(({ present }) => present) ?? requirers.at(0);
  if (!nearest) return 'not used, and nothing requires it';
  if (!nearest.present) return `not used, and required by ${nearest.name}, which is out`;
  return `not used, and ${nearest.static ? 'only `requires static` in' : 'only required by'} ${nearest.name}`;
}

function details(
  image: ImageOutline,
  member: LayerModule,
  module: ModuleFact | undefined,
  format: LayerFormat,
): string[] {
  const access = ({ package: name, to }: PackageAccess): string => (to.length ? `${name} (to ${to.join(' ')})` : name);
  const source = module && image.sources[module.source];
  const fields: [string, readonly string[]][] = [
    ['origin', source ? [shortPath(source.path, format.cwd)] : []],
    ['version', module?.descriptor.version ? [module.descriptor.version] : []],
    ['loader', module ? [module.loader] : []],
    ['reads', member.reads],
    ['exports', member.exports.map(access)],
    ['opens', module?.descriptor.kind === 'normal' ? member.opens.map(access) : ['every package']],
    ['uses', member.bindings.map(({ service, modules }) => `${service} (from ${modules.join(' ') || 'no module'})`)],
    ['provides', module?.descriptor.provides.map(({ service }) => service) ?? []],
    ['reachable', module?.reachablePackages ?? []],
  ];
  const rows = fields
    .filter(([, values]) => values.length > 0)
    .flatMap(([label, values]) =>
      wrap(values.join(', '), format.columns - 18).map((line, index) => [index === 0 ? dim(label) : '', line]),
    );
  return indent(table(rows), 4);
}
