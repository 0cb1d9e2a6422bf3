import { SEVERITIES } from '../../model/diagnostic.ts';
import type { Finding } from '../../model/finding.ts';
import { compareText } from '../../model/names.ts';
import { deletedElements } from './build/deleted-element.ts';
import { cachedProviders, disallowedHeapObjects } from './build/heap-object.ts';
import { buildTimeCaptures, failingInitializers } from './build/initializers.ts';
import { invalidEntryPoints } from './build/invalid-entry-point.ts';
import { missingClasses } from './build/missing-class.ts';
import { refusedConfiguration } from './build/refused-configuration.ts';
import { invalidGlobs, rejectedInputs } from './build/rejected-input.ts';
import { signedJars } from './build/signed-jar.ts';
import { unmetDemands } from './demands/unmet.ts';
import type { Inspection, Rule } from './inspection.ts';
import { leftToFramework } from './left-to-framework.ts';
import { unmetConditions } from './metadata/conditions.ts';
import { broadPatterns, emptyPatterns, unknownModules } from './metadata/patterns.ts';
import { staleMetadata } from './metadata/stale-metadata.ts';
import { forRelease, unreadMetadata } from './metadata/unread-metadata.ts';
import { duplicateClasses } from './modules/duplicate-class.ts';
import { failingModuleLookups, modulesNotInLayer } from './modules/layer.ts';
import { inaccessibleClasses } from './modules/linking.ts';
import { idleDeclarations } from './modules/providers.ts';
import { refusedReflection } from './modules/reflection.ts';
import { barredResources } from './modules/resources.ts';
import { refusedServices } from './modules/service-loading.ts';
import { unusedRequires } from './modules/unused-requires.ts';
import { missingCharsets } from './run-time/charsets.ts';
import { classDefinitions } from './run-time/class-definition.ts';
import { disabledFileSystems } from './run-time/file-systems.ts';
import { missingJavaHome } from './run-time/java-home.ts';
import { desktopJni, unregisteredJni } from './run-time/jni.ts';
import { missingLocales } from './run-time/locales.ts';
import { unknownProxies } from './run-time/proxies.ts';
import { unknownReflection } from './run-time/reflection.ts';
import { unknownResources } from './run-time/resources.ts';
import { unregisteredProviders } from './run-time/security-providers.ts';
import { unknownSerialization } from './run-time/serialization.ts';
import { disabledUrlProtocols } from './run-time/url-protocols.ts';
import { hiddenBeanTypes, missingConfigurationProxies } from './spring/beans.ts';
import { missingAot, missingRegistrars } from './spring/processing.ts';

const RULES: readonly Rule[] = [
  rejectedInputs,
  invalidGlobs,
  refusedConfiguration,
  failingInitializers,
  disallowedHeapObjects,
  cachedProviders,
  buildTimeCaptures,
  missingClasses,
  deletedElements,
  invalidEntryPoints,
  signedJars,

  unknownReflection,
  unmetDemands,
  unknownResources,
  unknownProxies,
  unknownSerialization,
  unregisteredJni,
  desktopJni,
  classDefinitions,
  missingLocales,
  missingCharsets,
  disabledUrlProtocols,
  disabledFileSystems,
  missingJavaHome,
  unregisteredProviders,

  modulesNotInLayer,
  failingModuleLookups,
  idleDeclarations,
  duplicateClasses,
  inaccessibleClasses,
  refusedReflection,
  refusedServices,
  barredResources,
  unusedRequires,

  unknownModules,
  emptyPatterns,
  broadPatterns,
  staleMetadata,
  unreadMetadata,
  unmetConditions,

  missingAot,
  missingRegistrars,
  missingConfigurationProxies,
  hiddenBeanTypes,
];

/** Sorted by id and subject, each pair once. */
export function findingsOf(inspection: Inspection): Finding[] {
  const compareKeys = (a: Finding, b: Finding): number => compareText(a.id, b.id) || compareText(a.subject, b.subject);
  return RULES.flatMap((rule) => rule(inspection))
    .map((finding) => leftToFramework(inspection, forRelease(inspection, finding)))
    .sort((a, b) => compareKeys(a, b) || SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
    .filter((finding, i, all) => i === 0 || compareKeys(all[i - 1], finding) !== 0);
}
