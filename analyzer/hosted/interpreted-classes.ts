/** Which classes of the JDK are interpreted. Code that deals with the machine is not: it would only end in native methods. */
import type { JavaType } from '../jvm/types.ts';

/** The packages in which the JDK only computes. */
const COMPUTING = new RegExp(
  `^(${[
    /java\.(lang|math|text|time|util|io|nio)\./,
    /java\.net\.(URI|URLEncoder|URLDecoder|Inet[46]?Address\$|InetSocketAddress)/,
    /jdk\.internal\.(access|invoke|lang|math|misc|util|vm\.annotation)\./,
    /sun\.(misc\.Unsafe|nio\.cs\.|security\.action\.|util\.(locale\.[A-Z]|PreHashedMap|ResourceBundleEnumeration))/,
    /sun\.reflect\.(generics\.|annotation\.(AnnotatedTypeFactory|TypeAnnotation))/,
  ]
    .map(({ source }) => source)
    .join('|')})`,
);

/** The exceptions within those packages. */
const MACHINE_DEPENDENT = new RegExp(
  `^(${[
    /java\.lang\.(Class|ClassLoader|ClassValue|Module|ModuleLayer|Package|Runtime|StackWalker|System|Thread|ThreadGroup)$/,
    /java\.lang\.(Process|Runtime\$|foreign\.|instrument\.|invoke\.|management\.|module\.|ref\.Cleaner)/,
    /java\.lang\.reflect\.(?!(AnnotatedElement|Array|Modifier|Parameter|Type)$)/,
    /java\.io\.(Console|File|Object|RandomAccessFile|PrintStream)/,
    /java\.nio\.(channels|file)\./,
    /java\.text\.\w*Format/,
    /java\.time\.zone\./,
    /java\.util\.(Calendar|Currency|Formatter|GregorianCalendar|ResourceBundle$|ServiceLoader|TimeZone|Timer)/,
    /java\.util\.(concurrent\.ForkJoin|jar\.|prefs\.|zip\.)/,
    /java\.util\.logging\.(?!(ErrorManager|Formatter|Handler|Level)$)/,
    /jdk\.internal\.misc\.(VM|Signal|CDS|ScopedMemoryAccess\$)/,
  ]
    .map(({ source }) => source)
    .join('|')})`,
);

/** Enums and exceptions are plain data wherever they live. */
export function isInterpretedJdkClass(type: JavaType): boolean {
  if (isThrowable(type) || type.supertypes.some(({ name }) => name === 'java.lang.Enum')) return true;
  return COMPUTING.test(type.name) && !MACHINE_DEPENDENT.test(type.name);
}

export function isThrowable({ supertypes }: JavaType): boolean {
  return supertypes.some(({ name }) => name === 'java.lang.Throwable');
}

/** It has fields and arrays that are not final, but nothing that its users see ever changes. */
export function isImmutable({ name }: JavaType): boolean {
  return name === 'java.util.regex.Pattern';
}

/** The methods of these classes let none of their arguments escape. */
export function isValueClass({ name }: JavaType): boolean {
  return /^java\.lang\.(Object|String|Math|StrictMath|Boolean|Byte|Character|Short|Integer|Long|Float|Double)$/.test(
    name,
  );
}
