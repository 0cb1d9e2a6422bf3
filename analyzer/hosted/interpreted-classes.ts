/** The parts of the JDK that deal with the world. Their code is never run: it would only end in native methods. */
import type { JavaType } from '../jvm/types.ts';

/** Where the JDK only computes. The exceptions follow. */
const INSIDE = new RegExp(
  `^(${[
    /java\.(lang|math|text|time|util|io|nio)\./,
    /java\.net\.(URI|URLEncoder|URLDecoder|Inet[46]?Address\$|InetSocketAddress)/,
    /jdk\.internal\.(access|invoke|lang|math|misc|util|vm\.annotation)\./,
    /sun\.(misc\.Unsafe|nio\.cs\.|security\.action\.|util\.locale\.[A-Z])/,
  ]
    .map(({ source }) => source)
    .join('|')})`,
);

const OUTSIDE = new RegExp(
  `^(${[
    /java\.lang\.(Class|ClassLoader|ClassValue|Module|ModuleLayer|Package|Runtime|StackWalker|System|Thread|ThreadGroup)$/,
    /java\.lang\.(Process|Runtime\$|foreign\.|instrument\.|invoke\.|management\.|module\.|ref\.Cleaner)/,
    /java\.lang\.reflect\.(?!Array$|Modifier$)/,
    /java\.io\.(Console|File|Object|RandomAccessFile|PrintStream)/,
    /java\.nio\.(channels|file)\./,
    /java\.text\.\w*Format/,
    /java\.time\.zone\./,
    /java\.util\.(Calendar|Currency|Formatter|GregorianCalendar|ResourceBundle$|ServiceLoader|TimeZone|Timer)/,
    /java\.util\.(concurrent\.ForkJoin|jar\.|logging\.|prefs\.|zip\.)/,
    /jdk\.internal\.misc\.(VM|Signal|CDS|ScopedMemoryAccess\$)/,
  ]
    .map(({ source }) => source)
    .join('|')})`,
);

/** Enums and exceptions are plain data wherever they live. */
export function isOutside(type: JavaType): boolean {
  if (isThrowable(type) || type.supertypes.some(({ name }) => name === 'java.lang.Enum')) return false;
  return !INSIDE.test(type.name) || OUTSIDE.test(type.name);
}

export function isThrowable({ supertypes }: JavaType): boolean {
  return supertypes.some(({ name }) => name === 'java.lang.Throwable');
}

/** Its methods keep nothing of what they are given. */
export function isValueClass({ name }: JavaType): boolean {
  return /^java\.lang\.(Object|String|Math|StrictMath|Boolean|Byte|Character|Short|Integer|Long|Float|Double)$/.test(
    name,
  );
}
