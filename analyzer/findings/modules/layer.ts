/** Where the boot layer that GraalVM builds is not what the program expects. */
import type { Finding } from '../../../model/finding.ts';
import type { ModuleUse } from '../../../model/module.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { modulesByName, viewLayer } from '../../image/layer-view.ts';
import type { Rule } from '../inspection.ts';
import { failure, lookupsOf } from '../lookups.ts';
import { isKnownText } from '../values/value.ts';

export const modulesNotInLayer: Rule = ({ image }) => {
  const modules = modulesByName(image);
  return (viewLayer(image, 'graalvm').omittedByGraalvm?.modules ?? []).map((name): Finding => {
    const { uses = [], source = -1 } = modules.get(name) ?? {};
    const isClass = (use: ModuleUse): boolean => use.kind === 'class' || use.kind === 'reflection';
    const className = uses.find(isClass)?.name;
    return {
      id: 'module-not-in-layer',
      severity: 'warning',
      subject: name,
      message: `the image uses the module ${name}, and GraalVM leaves it out of ModuleLayer.boot()`,
      fix: `Add --add-modules=${name}.`,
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
      message: `ModuleLayer.findModule will not find ${name}, which is ${exists ? 'not in the boot layer of the image' : 'on no module path'}`,
      fix: exists
        ? `Add --add-modules=${name}.`
        : (didYouMean(name, build.program.modules.keys()) ?? 'Put it on the module path.'),
    });
  });
};
