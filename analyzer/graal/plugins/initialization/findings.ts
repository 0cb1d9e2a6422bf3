/** What initialization at build time freezes into the image, and where it makes the build fail. */
import type { Finding } from '../../../../model/finding.ts';
import { classFileOf, compareText } from '../../../../model/names.ts';
import type { BuildTimeJvm, Failure, Site } from '../../../hosted/build-time-jvm.ts';
import { instanceFieldsOf, slotOf } from '../../../hosted/layout.ts';
import { JavaObject } from '../../../hosted/values.ts';
import type { JavaField, JavaType } from '../../../jvm/types.ts';
import type { Build } from '../../build.ts';
import { ELEMENTS, type ImageHeap } from './image-heap.ts';
import { linksAtBuildTime } from './linking.ts';
import type { Capture, CaptureKind, Observations } from './observations.ts';
import type { Policy } from './policy.ts';

export interface BuildTimeRecord {
  readonly build: Build;
  readonly policy: Policy;
  readonly jvm: BuildTimeJvm;
  readonly heap: ImageHeap;
  readonly observations: Observations;
  /** The static fields of classes initialized at build time whose contents the analysis has asked for. */
  readonly roots: ReadonlySet<JavaField>;
}

const CAPTURED: Readonly<Record<CaptureKind, { readonly named: string; readonly unnamed: string }>> = {
  clock: { named: '', unnamed: 'the clock' },
  host: { named: '', unnamed: 'facts about the machine' },
  environment: { named: 'the environment variable', unnamed: 'the environment' },
  property: { named: 'the system property', unnamed: 'system properties' },
  file: { named: 'the file', unnamed: 'the file system' },
};

export function findingsOf(record: BuildTimeRecord): Finding[] {
  const { build, policy, jvm, observations } = record;
  const counts = (type: JavaType): boolean =>
    policy.isBuildTime(type) && (build.discoveries.isReachable(type) || policy.named.includes(type));
  const findings = [
    ...observations.captures
      .filter(({ initializer }) => counts(initializer) && build.discoveries.isReachable(initializer))
      .map((capture) => captureFinding(build, capture)),
    ...[...jvm.failures]
      .filter(([type]) => counts(type))
      .flatMap(([type, failure]) => failureFinding(record, type, failure)),
    ...heapFindings(record),
  ];
  const bySubject = new Map(findings.toReversed().map((finding) => [`${finding.id} ${finding.subject}`, finding]));
  return [...bySubject].sort(([a], [b]) => compareText(a, b)).map(([, finding]) => finding);
}

/** Where a finding about a class's initializer lies, and why the class is in the image. */
function locate({ program, discoveries }: Build, type: JavaType, site?: Site): Pick<Finding, 'place' | 'premise'> {
  const { name } = site?.method.owner ?? type;
  const line = site?.method.definition.code?.lineAt(site.bci);
  const place = { file: program.sourceOf(name)?.container.path, entry: classFileOf(name), ...(line ? { line } : {}) };
  return discoveries.isReachable(type) ? { place, premise: { kind: 'class', name: type.name } } : { place };
}

function delay({ name }: JavaType): string {
  return `Initialize the class when the program runs: --initialize-at-run-time=${name}`;
}

function captureFinding(build: Build, { kind, name, initializer, site }: Capture): Finding {
  const what = name === undefined ? CAPTURED[kind].unnamed : `${CAPTURED[kind].named} ${name}`;
  return {
    id: 'build-time-capture',
    severity: 'warning',
    subject: `${initializer.name} ${kind}${name === undefined ? '' : ` ${name}`}`,
    message: `${initializer.name} reads ${what} while the image is built, and every run of the image sees that value`,
    fix: delay(initializer),
    ...locate(build, initializer, site),
  };
}

/** An initializer that lacks a class is put off until run time, unless the class must link at build time. */
export function isDeferred({ program }: Build, type: JavaType, { exception }: Failure): boolean {
  return exception.type.name === 'java.lang.NoClassDefFoundError' && !linksAtBuildTime(program, type.name);
}

function failureFinding({ build, jvm }: BuildTimeRecord, type: JavaType, failure: Failure): Finding[] {
  if (isDeferred(build, type, failure)) return [];
  const { exception, site } = failure;
  // Another initializer has loaded a library, and the builder may run that one first.
  if (exception.type.name === 'java.lang.UnsatisfiedLinkError' && jvm.hasNativeLibrary) return [];
  const detail = jvm.get(exception, 'detailMessage');
  const causes: Readonly<Record<string, string>> = {
    'java.lang.NoClassDefFoundError': `needs the absent class ${detail}`,
    'java.lang.UnsatisfiedLinkError': `calls the native method ${detail}, and no library is loaded`,
  };
  const known = typeof detail === 'string';
  const cause = (known && causes[exception.type.name]) || `throws ${exception.type.name}${known ? `: ${detail}` : ''}`;
  const message = `the build will fail: the initializer of ${type.name} runs at build time and ${cause}`;
  return [
    {
      id: 'initializer-fails',
      severity: 'error',
      subject: type.name,
      message,
      fix: delay(type),
      ...locate(build, type, site),
    },
  ];
}

/** Follows only what is sure to be there, and only the fields that the program reads. */
function heapFindings(record: BuildTimeRecord): Finding[] {
  const { build, jvm, heap, roots } = record;
  const visited = new Set<JavaObject>();
  return [...roots]
    .sort((a, b) => compareText(`${a}`, `${b}`))
    .flatMap((root) => {
      const findings: Finding[] = [];
      const waiting = [jvm.getStatic(root)];
      for (const object of waiting) {
        if (!(object instanceof JavaObject) || visited.has(object) || jvm.isConstant(object)) continue;
        visited.add(object);
        const refusal = build.discoveries.isInstantiated(object.type) ? refusalOf(record, object) : undefined;
        if (refusal) findings.push(heapFinding(record, root, object, refusal));
        else for (const inner of slotsInImage(build, object, heap.seen.get(object))) waiting.push(inner);
      }
      return findings;
    });
}

function slotsInImage(
  { discoveries }: Build,
  { type, slots }: JavaObject,
  seen?: ReadonlySet<number>,
): JavaObject['slots'] {
  if (seen?.has(ELEMENTS)) return slots;
  const fields = instanceFieldsOf(type).filter((field) => seen?.has(slotOf(field)));
  return fields.filter((field) => field.isFinal || discoveries.isRead(field)).map((field) => slots[slotOf(field)]);
}

function refusalOf({ policy, observations }: BuildTimeRecord, object: JavaObject): string | undefined {
  const { type } = object;
  const is = (name: string): boolean => type.supertypes.some((supertype) => supertype.name === name);
  const live = observations.live.get(object);
  if (live) return live === 'thread' ? 'a started thread' : 'an open file';
  const isSeeded =
    is('java.util.SplittableRandom') || (is('java.util.Random') && !is('java.util.concurrent.ThreadLocalRandom'));
  if (isSeeded) return 'a random number generator with its seed';
  return object.opaque || policy.isBuildTime(type) ? undefined : 'an object of a class that is initialized at run time';
}

function heapFinding(
  { build, jvm, policy }: BuildTimeRecord,
  root: JavaField,
  object: JavaObject,
  what: string,
): Finding {
  const { type } = object;
  const names = type.definition.generated ? type.interfaces.map(({ name }) => name).join(',') : type.name;
  const otherwise = policy.isBuildTime(type) ? '' : `; or allow the object: --initialize-at-build-time=${names}`;
  return {
    id: 'heap-object',
    severity: 'error',
    subject: `${root} ${names}`,
    message: `the build will fail: behind ${root} lies ${what} (${names}), which the image cannot hold`,
    fix: delay(root.owner) + otherwise,
    ...locate(build, root.owner, jvm.siteOf(object)),
  };
}
