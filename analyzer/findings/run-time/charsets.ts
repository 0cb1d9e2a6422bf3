/** An image holds six charsets, unless the build adds all. Any other is unknown at run time, whatever code is reachable. */
import type { Finding } from '../../../model/finding.ts';
import { flagOption, valueOption } from '../../../model/request.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import { perInspection, type Rule } from '../inspection.ts';
import { type Call, callsTo, callText, curedByOption, failure, lookupsAt } from '../lookups.ts';
import { ownStringsOf, stringsOfClass } from '../strings.ts';
import { isKnownText, type Value } from '../values/value.ts';

/** Each with its aliases, in lower case. */
const ALWAYS_HELD = new Set(
  `utf-8 utf8 unicode-1-1-utf-8
  us-ascii ascii ascii7 us 646 cp367 ibm367 csascii iso646-us iso-ir-6 iso_646.irv:1983 iso_646.irv:1991
  ansi_x3.4-1968 ansi_x3.4-1986
  iso-8859-1 iso8859-1 iso8859_1 iso_8859-1 iso_8859_1 iso_8859-1:1987 8859_1 819 cp819 ibm819 ibm-819 l1 latin1
  csisolatin1 iso-ir-100
  utf-16 utf16 utf_16 unicode unicodebig
  utf-16be utf_16be x-utf-16be unicodebigunmarked iso-10646-ucs-2
  utf-16le utf_16le x-utf-16le unicodelittleunmarked`.split(/\s+/),
);

/** The classes whose strings are the names and aliases of all the JDK's charsets. */
const PROVIDERS = [
  'sun.nio.cs.StandardCharsets',
  'sun.nio.cs.StandardCharsets$Aliases',
  'sun.nio.cs.ext.ExtendedCharsets',
];

const OPTION = '-H:+AddAllCharsets';
/** Some aliases are plain words or numbers, such as `greek` and `437`. */
const UNMISTAKABLE = /^[a-z]{2,}[\d_-][\w-]*$/i;

const STRING = 'Ljava/lang/String;';
/** The calls whose last string is the name of a charset, if they have such a parameter. */
const TAKING_A_NAME = [
  'java.nio.charset.Charset#forName',
  'java.lang.String#<init>([B',
  'java.lang.String#getBytes',
  'java.io.ByteArrayOutputStream#toString',
  'java.io.InputStreamReader#<init>',
  'java.io.OutputStreamWriter#<init>',
  'java.nio.channels.Channels#newReader',
  'java.nio.channels.Channels#newWriter',
  ...['java.net.URLEncoder#encode', 'java.net.URLDecoder#decode'].map((name) => `${name}(${STRING}${STRING}`),
  ...['java.io.PrintStream', 'java.io.PrintWriter', 'java.util.Formatter'].flatMap((owner) =>
    [STRING, 'Ljava/io/File;', 'Ljava/io/OutputStream;', 'Ljava/io/OutputStream;Z'].map(
      (before) => `${owner}#<init>(${before}${STRING}`,
    ),
  ),
  ...['java/io/InputStream', 'java/io/File', 'java/nio/file/Path', 'java/nio/channels/ReadableByteChannel'].map(
    (source) => `java.util.Scanner#<init>(L${source};${STRING}`,
  ),
];

export const missingCharsets: Rule = (inspection) => {
  const { request } = inspection.build;
  if (flagOption(request, 'AddAllCharsets')) return [];
  const byDefault = valueOption(request, 'DefaultCharset')?.value.toLowerCase();
  const isLacking = (name: Value): name is string => {
    const key = isKnownText(name) ? name.toLowerCase() : undefined;
    return key !== undefined && !ALWAYS_HELD.has(key) && key !== byDefault && jdkCharsetsOf(inspection).has(key);
  };
  const isOwn = ({ method }: Site): boolean => inspection.ownership.ofType(method.owner) === 'own';
  const missing = (site: Site, name: string, what: string): Finding => {
    const message = `${what} not find the charset ${name}, which is not in the image.`;
    return failure(inspection, site, { id: 'missing-charset', subject: name, message, ...curedByOption(OPTION) });
  };

  const lookups = callsTo(inspection, TAKING_A_NAME)
    .filter(({ target }) => target.argumentTypes.includes(STRING, target.isStatic ? 0 : 1))
    .map((call) => lookupsAt(inspection, call, [nameIndexOf(call)]));
  // A library that picks one of several by its input or its settings does not say that the program needs any.
  const traced = lookups
    .flatMap((ofCall) => ofCall.filter(({ origin }) => isOwn(origin) || ofCall.length === 1))
    .flatMap(({ call, origin, values: [name] }) =>
      isLacking(name) ? missing(origin, name, `${callText(call)} will`) : [],
    );
  if (lookups.flat().every(({ values: [name] }) => isKnownText(name))) return traced;

  const named = ownStringsOf(inspection).filter(({ text }) => UNMISTAKABLE.test(text) && isLacking(text));
  return [
    ...traced,
    ...named.map((held): Finding => ({ ...missing(held, held.text, 'A look-up may'), certainty: 'may-fail' })),
  ];
};

const jdkCharsetsOf = perInspection(({ build }) => {
  const providers = PROVIDERS.flatMap((provider) => build.hierarchy.find(provider) ?? []);
  return new Set(providers.flatMap(stringsOfClass).map((text) => text.toLowerCase()));
});

function nameIndexOf({ target }: Call): number {
  return target.argumentTypes.lastIndexOf(STRING);
}
