/** An image holds six charsets, unless the build adds all. Any other is unknown at run time, whatever code is reachable. */
import { flagOption, valueOption } from '../../../model/request.ts';
import type { Rule } from '../inspection.ts';
import { type Call, callsTo, callText, curedByOption, failure, lookupsAt } from '../lookups.ts';
import { stringsOfClass } from '../strings.ts';
import { isKnownText } from '../values/value.ts';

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
  const { request, hierarchy } = inspection.build;
  if (flagOption(request, 'AddAllCharsets')) return [];
  const byDefault = valueOption(request, 'DefaultCharset')?.value.toLowerCase();
  const isInJdk = (name: string): boolean =>
    PROVIDERS.flatMap((provider) => hierarchy.find(provider) ?? []).some((provider) =>
      stringsOfClass(provider).some((text) => text.toLowerCase() === name),
    );
  return callsTo(inspection, TAKING_A_NAME)
    .filter(({ target }) => target.argumentTypes.includes(STRING, target.isStatic ? 0 : 1))
    .flatMap((call) => lookupsAt(inspection, call, [nameIndexOf(call)]))
    .flatMap(({ call, origin, values: [name] }) => {
      if (!isKnownText(name)) return [];
      const key = name.toLowerCase();
      if (ALWAYS_HELD.has(key) || key === byDefault || !isInJdk(key)) return [];
      const message = `${callText(call)} will not find the charset ${name}, which is not in the image`;
      const cure = curedByOption('-H:+AddAllCharsets');
      return failure(inspection, origin, { id: 'missing-charset', subject: name, message, ...cure });
    });
};

function nameIndexOf({ target }: Call): number {
  return target.argumentTypes.lastIndexOf(STRING);
}
