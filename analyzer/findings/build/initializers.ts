/** Initializers that run at build time: what they freeze into the image, and where they throw. */
import type { Finding } from '../../../model/finding.ts';
import { isDeferred } from '../../graal/plugins/initialization/linking.ts';
import type { Capture, CaptureKind } from '../../graal/plugins/initialization/observations.ts';
import type { BuildTimeJvm, Failure } from '../../hosted/build-time-jvm.ts';
import { createBuildTimeJvm } from '../../hosted/models/build-time.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { buildFailure, howToDefer, isSureToBeReached, locateInitializer } from './initialized-classes.ts';

const UNSATISFIED_LINK = 'java.lang.UnsatisfiedLinkError';

const CAPTURED: Readonly<Record<CaptureKind, { readonly named?: string; readonly unnamed: string }>> = {
  clock: { unnamed: 'the clock' },
  host: { unnamed: 'facts about the machine' },
  environment: { named: 'the environment variable', unnamed: 'the environment' },
  property: { named: 'the system property', unnamed: 'system properties' },
  file: { named: 'the file', unnamed: 'the file system' },
};

export const buildTimeCaptures: Rule = (inspection) => {
  const { policy, observations } = inspection.builder.initialization.buildTime;
  return observations.captures
    .filter(
      ({ initializer }) => policy.isBuildTime(initializer) && inspection.build.discoveries.isReachable(initializer),
    )
    .map((capture) => captureFinding(inspection, capture));
};

export const failingInitializers: Rule = (inspection) => {
  const { build, builder } = inspection;
  const { policy, jvm } = builder.initialization.buildTime;
  const isRunByBuilder = (type: JavaType): boolean =>
    policy.isBuildTime(type) && (build.discoveries.isReachable(type) || policy.named.includes(type));
  const failures = new Map([...jvm.failures, ...failuresWithoutLibrary(jvm)]);
  return [...failures]
    .filter(([type, failure]) => isRunByBuilder(type) && !isDeferred(build.program, type, failure))
    .map(([type, failure]) => failureFinding(inspection, type, failure));
};

/** The builder initializes classes in no fixed order. These call a native method without seeing to it that its library is loaded. */
function failuresWithoutLibrary({ hierarchy, environment, nativeCallers }: BuildTimeJvm): [JavaType, Failure][] {
  return [...nativeCallers].flatMap((type): [JavaType, Failure][] => {
    const alone = createBuildTimeJvm(hierarchy, environment);
    const failure = alone.initializes(type) ? undefined : alone.failures.get(type);
    return failure?.exception.type.name === UNSATISFIED_LINK ? [[type, failure]] : [];
  });
}

function captureFinding(inspection: Inspection, { kind, name, initializer, site }: Capture): Finding {
  const what = name === undefined ? CAPTURED[kind].unnamed : `${CAPTURED[kind].named} ${name}`;
  return {
    id: 'build-time-capture',
    severity: isFrozenOnPurpose(inspection, initializer) ? 'note' : 'warning',
    subject: `${initializer.name} ${kind}${name === undefined ? '' : ` ${name}`}`,
    message: `${initializer.name} reads ${what} while the image is built, and every run of the image sees that value.`,
    fix: `${howToDefer(inspection, initializer)}.`,
    ...locateInitializer(inspection, initializer, site),
  };
}

/** A library's settings are, if it is prepared for Native Image or if a Feature, such as a framework's, chose its time. */
function isFrozenOnPurpose({ ownership, builder }: Inspection, type: JavaType): boolean {
  const { policy, featureRules } = builder.initialization.buildTime;
  const owner = ownership.ofType(type);
  return owner === 'prepared' || (owner === 'library' && featureRules.some((rule) => rule === policy.ruleFor(type)));
}

function failureFinding(inspection: Inspection, type: JavaType, { exception, site }: Failure): Finding {
  const { jvm, policy } = inspection.builder.initialization.buildTime;
  const dependsOnOrder = exception.type.name === UNSATISFIED_LINK && jvm.hasNativeLibrary;
  const isCertain = !dependsOnOrder && (policy.named.includes(type) || isSureToBeReached(inspection, type));
  const detail = jvm.get(exception, 'detailMessage');
  const cause = typeof detail === 'string' ? causeOf(exception.type.name, detail) : `throws ${exception.type.name}`;
  return {
    id: 'initializer-fails',
    subject: type.name,
    ...buildFailure(isCertain, `the initializer of ${type.name} runs at build time and ${cause}`),
    fix: `${howToDefer(inspection, type)}.`,
    ...locateInitializer(inspection, type, site),
  };
}

function causeOf(exception: string, detail: string): string {
  if (exception === 'java.lang.NoClassDefFoundError') return `needs the class ${detail}, which is not found`;
  if (exception === UNSATISFIED_LINK) return `calls the native method ${detail} without loading its library`;
  return `throws ${exception}: ${detail}`;
}
