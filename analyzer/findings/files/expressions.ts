/** The members that the expressions of a template select by name, as `${item.name}` and `$list.size()` do. */
import { simpleNameOf } from '../../../model/names.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { isMentioned, isPublic, isSetter, type Member, wordOf } from '../members.ts';
import type { FileText } from './file-text.ts';

/** The JDK's types that programs hand to templates. */
const VALUE_TYPES = Object.entries({
  'java.lang': 'String CharSequence Number Integer Long Double Boolean Enum Iterable',
  'java.math': 'BigDecimal BigInteger',
  'java.time': 'LocalDate LocalDateTime LocalTime Instant Duration ZonedDateTime OffsetDateTime',
  'java.util':
    'Collection List Set Map Iterator Optional Date ArrayList HashMap LinkedHashMap TreeMap ' +
    'Map$Entry HashMap$Node TreeMap$Entry KeyValueHolder AbstractMap$SimpleEntry',
}).flatMap(([home, names]) => names.split(' ').map((name) => `${home}.${name}`));

/** A selector that more classes of libraries have says nothing of its receiver. */
const MOST_RECEIVERS = 3;

export function needsOfExpressions(inspection: Inspection, { words, selectors }: FileText): Need[] {
  const { reachable, fixedPoint, ownership, members } = inspection;
  if (!selectors) return [];
  const methodsOf = (type: JavaType, names: ReadonlySet<string>): JavaMethod[] =>
    (members.methods(type, 'Declared') ?? []).filter((each) => !each.isStatic && isMentioned(each, names));
  const selected = (type: JavaType): JavaMethod[] =>
    methodsOf(type, selectors).filter((each) => isPublic(each) && !isSetter(each));
  const instantiated = fixedPoint.classes.filter(
    (type) => !type.definition.generated && fixedPoint.discoveries.isInstantiated(type),
  );

  // In a logic-less template a bare word selects a member too.
  const ofApplication = instantiated
    .flatMap(({ supertypes }) => supertypes)
    .filter((type) => ownership.ofType(type) === 'own')
    .flatMap((type): Member[] => [
      ...methodsOf(type, words).filter((each) => each.returnType !== 'V'),
      ...type.fields.filter((each) => !each.isStatic && isMentioned(each, words)),
    ]);
  const ofJdk = VALUE_TYPES.flatMap((name) => reachable.get(name) ?? []).flatMap(selected);

  // An engine's own helpers, such as the state of a loop. Where many classes fit, the file may name the helper.
  const helpers = instantiated.filter((type) => ['library', 'prepared'].includes(ownership.ofType(type)));
  const candidates = helpers
    .filter((type) => type.definition.methods.some((each) => isMentioned(each, selectors)))
    .flatMap(selected);
  const ofLibraries = candidates.filter(
    ({ owner, name }) =>
      words.has(wordOf(simpleNameOf(owner.name))) ||
      new Set(candidates.filter((each) => each.name === name).map((each) => each.owner)).size <= MOST_RECEIVERS,
  );
  return [...new Set([...ofApplication, ...ofJdk, ...ofLibraries])].map((member) => ({ kind: 'access', member }));
}
