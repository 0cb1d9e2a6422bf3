/** Declarations of service providers that come to nothing, for the services that the program uses. */

import type { Finding } from '../../../model/finding.ts';
import { classFileOf } from '../../../model/names.ts';
import type { IdleProvider } from '../../../model/unreachable.ts';
import { idleProviders } from '../../image/unreachable/configuration.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { createRelocations } from '../relocations.ts';
import { MAY_FAIL, PROBE } from './denials.ts';

export const idleDeclarations: Rule = (inspection) => {
  const { build, reachable, ownership } = inspection;
  const { program, discoveries } = build;
  const isInstantiated = (name: string): boolean => {
    const type = reachable.get(name);
    return type !== undefined && discoveries.isInstantiated(type);
  };
  const relocationOf = createRelocations(inspection);
  return idleProviders(program, isInstantiated)
    .filter(({ source }) => ownership.ofSource(source) !== 'jdk')
    .flatMap((declaration) => {
      const { provider, service, place, ignored } = declaration;
      if (ignored === 'class-path') return onClassPath(inspection, declaration);
      if (ignored === 'module-path') return inExplicitModule(inspection, declaration);
      // Shading that renames neither the file nor its lines leaves a service that nothing asks for.
      const isUsed =
        reachable.has(service) || (!program.sourceOf(service) && reachable.has(relocationOf(service, place) ?? ''));
      return isUsed && !program.sourceOf(provider) ? stale(declaration, relocationOf(provider, place)) : [];
    });
};

function stale({ service, provider, place }: IdleProvider, relocated: string | undefined): Finding {
  return {
    id: 'stale-provider',
    severity: 'warning',
    subject: provider,
    message: `${provider} is listed as a provider of ${service}, and is not on the class path or the module path, so the builder skips it.`,
    fix: relocated
      ? `It was relocated to ${relocated}. Let the shading rewrite the services files too.`
      : 'Add the JAR that has it, or remove the line.',
    place,
  };
}

function onClassPath({ build, reachable }: Inspection, { service, provider, source, place }: IdleProvider): Finding[] {
  const { name, container } = build.program.sources[source];
  // A descriptor that survived the merging of JARs may name what is not there.
  if (!reachable.has(service) || !container.has(classFileOf(provider))) return [];
  return [
    {
      id: 'provides-on-class-path',
      severity: 'warning',
      subject: provider,
      message: `${name} provides ${service} with ${provider} only in its descriptor, which has no effect on the class path.`,
      fix: `Move it to the module path, or list the provider in META-INF/services/${service}.`,
      place,
    },
  ];
}

function inExplicitModule(inspection: Inspection, { service, provider, source, place }: IdleProvider): Finding[] {
  const { module, container } = inspection.build.program.sources[source];
  if (!inspection.reachable.has(service) || !container.has(classFileOf(provider))) return [];
  const clause = `provides ${service} with ${provider};`.replaceAll('$', '.');
  return [
    {
      id: 'undeclared-provider',
      ...(inspection.ownership.ofSource(source) === 'own' ? MAY_FAIL : PROBE),
      subject: provider,
      message: `ServiceLoader will not find ${provider}: module ${module} lists it only in a services file, which has no effect in a module with a descriptor.`,
      fix: `Declare \`${clause}\` in the module-info.java of ${module}, or move it to the class path.`,
      place,
    },
  ];
}
