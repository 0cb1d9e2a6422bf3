/** What the builder accepts, but the user probably did not mean. */
import type { Diagnostic } from '../../../model/diagnostic.ts';
import { ALL_UNNAMED } from '../../../model/module.ts';
import { listed } from '../../../model/wording.ts';
import { jvmGraphOf, jvmPolicy } from './policies.ts';
import { absentModules, type ResolvedPath } from './resolution-faults.ts';

export function remarksOn(path: ResolvedPath): Diagnostic[] {
  const absent = absentModules(path, path.uncompiled).map((fault): Diagnostic => ({ ...fault, severity: 'warning' }));
  return [...absent, ...ineffectiveGrants(path), ...hiddenByLimit(path)];
}

function ineffectiveGrants({ universe, graph, resolved }: ResolvedPath): Diagnostic[] {
  return universe.request.accessGrants.flatMap(({ kind, module, package: name, target, place }): Diagnostic[] => {
    const noEffect = (cause: string): Diagnostic[] => [
      { id: 'idle-access-grant', severity: 'warning', message: `--add-${kind} has no effect: ${cause}.`, place },
    ];
    // The builder's own modules and their packages are not all known here.
    if (module.startsWith('org.graalvm.') || module.startsWith('jdk.graal.')) return [];
    if (!resolved.has(module)) return noEffect(`module ${module} is not resolved`);
    if (name !== undefined && !graph.getNodeAttributes(module).packages.includes(name)) {
      return noEffect(`module ${module} has no package ${name}`);
    }
    return target === ALL_UNNAMED || resolved.has(target) ? [] : noEffect(`module ${target} is not resolved`);
  });
}

function hiddenByLimit({ universe, graph }: ResolvedPath): Diagnostic[] {
  const [limit] = universe.request.limitedModules;
  if (!limit) return [];
  const observable = jvmGraphOf(universe);
  return [...jvmPolicy(observable, universe).keys()].flatMap((by) => {
    const hidden = observable
      .getNodeAttributes(by)
      .requires.filter((clause) => !clause.static && graph.hasNode(clause.name) && !observable.hasNode(clause.name))
      .map(({ name }) => name);
    if (hidden.length === 0) return [];
    const message = `--limit-modules hides ${listed(hidden)}, which ${by} requires. The builder goes on, but \`java\` would not start.`;
    const fix = `Add ${by} to --limit-modules.`;
    return [{ id: 'limited-module-required', severity: 'warning', message, place: limit.place, fix } as const];
  });
}
