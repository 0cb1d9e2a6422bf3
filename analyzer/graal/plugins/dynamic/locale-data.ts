/** Every image has the JDK's formats and names in English. Further locales bring their classes of `jdk.localedata`. */
import { flagOption, valueOption } from '../../../../model/request.ts';
import type { Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import type { ResourceRegistry } from './resources.ts';

const BUNDLES = {
  'sun.text.resources': ['BreakIteratorInfo', 'BreakIteratorResources', 'CollationData', 'FormatData'],
  'sun.util.resources': ['CalendarData', 'CurrencyNames', 'LocaleNames', 'TimeZoneNames'],
};
const LOGGING = 'sun.util.logging.resources.logging';

export function localeDataListener({ request }: Build, resources: ResourceRegistry): Listener {
  const option = valueOption(
    request,
    flagOption(request, 'IncludeAllLocales') ? 'IncludeAllLocales' : 'IncludeLocales',
  );
  if (!option) return {};
  const reason = { kind: 'option', detail: 'it holds data of an included locale', place: option.place } as const;
  const names = Object.entries(BUNDLES).flatMap(([home, kinds]) =>
    kinds.flatMap((kind) => [`${home}.ext.${kind}`, `${home}.cldr.ext.${kind}`]),
  );
  return { start: () => [...names, LOGGING].flatMap((name) => resources.bundle({ name }, { reason })) };
}
