/** What initializers at build time take from the machine that builds, and what they leave running or open. */

import type { BuildTimeJvm, Site } from '../../../hosted/build-time-jvm.ts';
import { alternativesOf, type EscapeSet, JavaObject, type JavaValue, UnknownInstance } from '../../../hosted/values.ts';
import type { JavaMethod, JavaType } from '../../../jvm/types.ts';
import { isFixedProperty } from './host-environment.ts';

export type CaptureKind = 'clock' | 'host' | 'environment' | 'property' | 'file';

export interface Capture {
  readonly kind: CaptureKind;
  /** Of the variable, the property or the file, where it is known. */
  readonly name?: string;
  readonly initializer: JavaType;
  readonly site: Site;
}

const THREAD_STARTERS = /^java\.(lang\.Thread#start|util\.Timer#<init>)\(/;
const FILE_OPENERS =
  /^java\.(io\.(File(InputStream|OutputStream|Reader|Writer)|RandomAccessFile)|util\.(zip\.Zip|jar\.Jar)File)#<init>/;

/** By the method that the program calls, with its descriptor. */
const READERS: readonly (readonly [CaptureKind, RegExp])[] = [
  [
    'clock',
    /^java\.lang\.System#(currentTimeMillis|nanoTime)|^java\.time\.\w+#now|^java\.time\.Clock#(instant|millis)/,
  ],
  ['clock', /^java\.util\.(Date|GregorianCalendar)#<init>\(\)|^java\.util\.Calendar#getInstance/],
  ['host', /^java\.lang\.Runtime#(availableProcessors|\w+Memory)|^java\.lang\.ProcessHandle#current/],
  ['host', /^java\.net\.(InetAddress#get(LocalHost|ByName|AllByName)|NetworkInterface#(get(By|NetworkI)|networkI))/],
  ['host', /^java\.(util\.TimeZone#getDefault|time\.ZoneId#systemDefault)/],
  ['environment', /^java\.lang\.System#getenv/],
  ['property', /^java\.lang\.(System#getPropert|Boolean#getBoolean|Integer#getInteger|Long#getLong)/],
  ['file', /^java\.io\.(File(InputStream|Reader)|RandomAccessFile)#<init>/],
  ['file', /^java\.io\.File#(exists|isFile|isDirectory|canRead|length|lastModified|list)/],
  ['file', /^java\.nio\.file\.Files#(read|lines|new(Input|BufferedReader)|exists|notExists|is|size|list|walk)/],
];

interface Role {
  readonly reads?: CaptureKind;
  readonly opens?: 'thread' | 'file';
  readonly ends: boolean;
}

function roleOf(method: JavaMethod): Role {
  const call = method.toString();
  return {
    reads: READERS.find(([, pattern]) => pattern.test(call))?.[0],
    opens: THREAD_STARTERS.test(call) ? 'thread' : FILE_OPENERS.test(call) ? 'file' : undefined,
    ends: !method.isStatic && ['close', 'join', 'cancel'].includes(method.name),
  };
}

export class Observations {
  readonly captures: Capture[] = [];
  /** Threads that were started and not joined, and files that were opened and not closed. */
  readonly live = new Map<JavaObject, 'thread' | 'file'>();
  private readonly roles = new Map<JavaMethod, Role>();

  constructor(jvm: BuildTimeJvm) {
    jvm.onJdkCall = (callee, args) => this.observe(jvm, callee, args);
  }

  private observe(jvm: BuildTimeJvm, callee: JavaMethod, args: readonly JavaValue[]): void {
    const role = this.roles.get(callee) ?? roleOf(callee);
    this.roles.set(callee, role);
    const { reads: kind, opens, ends } = role;
    const [receiver] = args;
    if (opens && receiver instanceof JavaObject) this.live.set(receiver, opens);
    if (ends && this.live.size > 0) this.end(receiver);

    const { initializer } = jvm.journal;
    const { site } = jvm;
    if (!kind || !initializer || !site) return;
    const name = kind === 'clock' || kind === 'host' ? undefined : nameIn(args, callee);
    if (kind !== 'property' || name === undefined || !isFixedProperty(name))
      this.captures.push({ kind, name, initializer, site });
  }

  /** Closing a stream closes those that it wraps. */
  private end(value: JavaValue): void {
    const alternatives = new Set(alternativesOf(value));
    const escapeSets = new Set<EscapeSet>();
    for (const alternative of alternatives) {
      if (alternative instanceof UnknownInstance && alternative.escaped && !escapeSets.has(alternative.escaped)) {
        escapeSets.add(alternative.escaped);
        for (const object of alternative.escaped.objects) alternatives.add(object);
      }
      if (!(alternative instanceof JavaObject)) continue;
      this.live.delete(alternative);
      if (!alternative.type.component)
        for (const inner of alternative.slots.flatMap(alternativesOf)) alternatives.add(inner);
    }
  }
}

function nameIn(args: readonly JavaValue[], { isStatic }: JavaMethod): string | undefined {
  const name = args[isStatic ? 0 : 1];
  return typeof name === 'string' ? name : undefined;
}
