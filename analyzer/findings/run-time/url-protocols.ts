/** An image has handlers only for the URL protocols that the build enables. */
import { listOption } from '../../../model/request.ts';
import type { Rule } from '../inspection.ts';
import { callsTo, callText, curedByOption, failure, lookupsAt, lookupsOf } from '../lookups.ts';
import { isKnownText, joinTexts } from '../values/value.ts';

const ALWAYS_ENABLED = ['file', 'resource'];
/** The others that the JDK has a handler for. Any other protocol fails on the JVM too. */
const OPTIONAL = ['ftp', 'http', 'https', 'jar', 'jmod', 'jrt', 'mailto'];

export const disabledUrlProtocols: Rule = (inspection) => {
  const { request } = inspection.build;
  const named = (option: string): string[] => listOption(request, option).map(({ value }) => value);
  const disabled = named('DisableURLProtocols');
  const enabled = [...ALWAYS_ENABLED, ...named('EnableURLProtocols')].filter((name) => !disabled.includes(name));

  const constructed = callsTo(inspection, ['java.net.URL#<init>'])
    .filter(({ target }) => !target.descriptor.includes('URLStreamHandler'))
    .flatMap((call) => {
      const { parts } = call.target;
      const hasContext = parts[0] === 'Ljava/net/URL;';
      const lookups = lookupsAt(inspection, call, [hasContext ? 2 : 1]);
      // The constructors that take a host start with the protocol alone.
      const isProtocol = !hasContext && parts.length > 2;
      return lookups.map((lookup) =>
        isProtocol ? { ...lookup, values: [joinTexts([...lookup.values, ':'])] } : lookup,
      );
    });

  return [...constructed, ...lookupsOf(inspection, ['java.net.URI#toURL'], [0])].flatMap(
    ({ call, origin, isGuess, values: [url] }) => {
      // Libraries hold many URLs that they never open, such as the names of XML namespaces.
      if (isGuess && inspection.ownership.ofType(origin.method.owner) !== 'own') return [];
      const protocol = typeof url === 'string' ? /^([^:]*):/.exec(url)?.[1].toLowerCase() : undefined;
      if (!isKnownText(protocol) || enabled.includes(protocol) || ![...ALWAYS_ENABLED, ...OPTIONAL].includes(protocol))
        return [];
      return failure(inspection, origin, {
        id: 'disabled-url-protocol',
        subject: protocol,
        message: `${callText(call)} will throw: the protocol ${protocol} is not enabled.`,
        ...(disabled.includes(protocol)
          ? { fix: `Take ${protocol} out of -H:DisableURLProtocols.` }
          : curedByOption(`--enable-url-protocols=${protocol}`)),
      });
    },
  );
};
