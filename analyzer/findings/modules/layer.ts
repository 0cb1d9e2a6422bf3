/** Where the boot layer that GraalVM builds is not what the program expects. */

import type { Finding } from '../../../model/finding.ts';
import type { ModuleUse } from '../../../model/module.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { modulesByName, viewLayer } from '../../image/layer-view.ts';
import { addModules } from '../../input/modules/access-fix.ts';
import type { Rule } from '../inspection.ts';
import { failure, lookupsOf } from '../lookups.ts';
import { isKnownText } from '../values/value.ts';
import { MAY_FAIL, WILL_FAIL } from './denials.ts';
import { serviceLookups } from './service-loading.ts';

export const modulesNotInLayer: Rule = (inspection) => {
  const { image, ownership } = inspection;
  const omitted = viewLayer(image, 'graalvm').omittedByGraalvm?.modules ?? [];
  const lookups = omitted.length > 0 ? serviceLookups(inspection) : [];
  const modules = modulesByName(image);
  // These come in with the omitted module that requires them.
  const isRequired = new Set(
    omitted.flatMap((name) => modules.get(name)?.descriptor.requires.flatMap((it) => (it.static ? [] : it.name)) ?? []),
  );
  return omitted.flatMap((name): Finding | [] => {
    const { descriptor, uses = [], source = -1 } = modules.get(name) ?? {};
    const loads = lookups.filter(({ service }) => descriptor?.provides.some((each) => each.service === service));
    const load = loads.find(({ denial }) => !denial);
    // The flag alone would cure nothing. It is part of the fix for the refused look-up.
    if (loads.length > 0 && !load) return [];
    if (!load && isRequired.has(name)) return [];
    const isClass = (use: ModuleUse): boolean => use.kind === 'class' || use.kind === 'reflection';
    const className = uses.find(isClass)?.name;
    const flag = addModules(name);
    return {
      id: 'module-not-in-layer',
      subject: name,
      severity: 'warning',
      ...(load && (ownership.ofType(load.origin.method.owner) === 'own' ? WILL_FAIL : MAY_FAIL)),
      message: load
        ? `ServiceLoader will not find the provider of ${load.service} in module ${name}, which GraalVM leaves out of the boot layer.`
        : `The image uses the module ${name}, and GraalVM leaves it out of ModuleLayer.boot().`,
      fix: `Add ${flag}.`,
      options: [flag],
      place: { file: image.sources[source]?.path },
      ...(className && { premise: { kind: 'class', name: className } }),
    };
  });
};

export const failingModuleLookups: Rule = (inspection) => {
  const { image, build, ownership } = inspection;
  const layer = new Set(image.layers.graalvm.map(({ name }) => name));
  return lookupsOf(inspection, ['java.lang.ModuleLayer#findModule'], [1]).flatMap(({ origin, values: [name] }) => {
    if (!isKnownText(name) || layer.has(name)) return [];
    const exists = build.program.modules.has(name);
    // A library can do without a module that the JVM would not find either.
    const isOnJvm = image.layers.jvm.some((module) => module.name === name);
    if (!isOnJvm && ownership.ofType(origin.method.owner) !== 'own') return [];
    return failure(inspection, origin, {
      id: 'empty-module-lookup',
      subject: name,
      message: `ModuleLayer.findModule will not find ${name}, which is ${exists ? 'not in the boot layer of the image' : 'not found on the module path'}.`,
      ...(exists
        ? { fix: `Add ${addModules(name)}.`, options: [addModules(name)] }
        : { fix: didYouMean(name, build.program.modules.keys()) ?? 'Put it on the module path.' }),
    });
  });
};
