/** Applies the profile's triggers: what the builder's features add once a part of the JDK is reachable. */
import { parseMethod } from '../../../model/names.ts';
import type { Place } from '../../../model/place.ts';
import type { BuildRequest } from '../../../model/request.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Fact, Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from '../plugins/dynamic/registries.ts';
import type { RecordedJdk } from './recorded-jdk.ts';
import { perform } from './trigger-actions.ts';
import { type Condition, parseRules, type Rule } from './trigger-rules.ts';

interface Watch {
  readonly rule: Rule;
  /** The clauses of the rule that do not hold yet. */
  readonly open: Set<readonly Condition[]>;
  readonly clause: readonly Condition[];
  readonly condition: Condition;
}

export function triggerListener(build: Build, jdk: RecordedJdk, registries: Registries): Listener {
  /** By the class that the condition names; options are under the empty name. */
  const watches = new Map<string, Watch[]>();
  const bases = new Set<string>();
  for (const rule of [...jdk.profile.triggerFiles()].flatMap(([file, text]) => parseRules(text, file))) {
    const open = new Set(rule.clauses);
    for (const clause of rule.clauses) {
      for (const condition of clause) {
        const key = condition.kind === 'option' ? '' : condition.subject.split('#')[0];
        watches.set(key, [...(watches.get(key) ?? []), { rule, open, clause, condition }]);
        if (condition.kind === 'subtype') bases.add(key);
      }
    }
  }

  /** A rule is applied for each condition that holds, so that each is known as a cause whatever the order. */
  function meet({ rule, open, clause }: Watch, premise?: JavaType | JavaMethod, place?: Place): Fact[] {
    open.delete(clause);
    if (open.size > 0) return [];
    const reason = { kind: place ? 'option' : 'trigger', detail: rule.because, ...(place && { place }) } as const;
    const self = premise instanceof JavaType ? premise.name : '';
    return rule.actions.flatMap(({ verb, subject }) =>
      perform({ verb, subject: subject.replace(/^it\b/, () => self) }, { reason, premise }, build, jdk, registries),
    );
  }

  function watching(name: string, kind: Condition['kind'], matches: (subject: string) => boolean): Watch[] {
    return watches.get(name)?.filter(({ condition }) => condition.kind === kind && matches(condition.subject)) ?? [];
  }

  function onType(type: JavaType, kind: Condition['kind'], name = type.name): Fact[] {
    return watching(name, kind, (subject) => subject === name).flatMap((watch) => meet(watch, type));
  }

  return {
    start: () =>
      watching('', 'option', () => true).flatMap((watch) => {
        const setting = settingOf(build.request, watch.condition.subject);
        return setting ? meet(watch, undefined, setting.place) : [];
      }),
    typeReachable(type) {
      const inherited = type.supertypes.filter((supertype) => supertype !== type && bases.has(supertype.name));
      return [...onType(type, 'reachable'), ...inherited.flatMap(({ name }) => onType(type, 'subtype', name))];
    },
    typeInstantiated: (type) => onType(type, 'new'),
    methodReachable(method) {
      if (!watches.has(method.owner.name)) return undefined;
      const matches = (subject: string): boolean => {
        const { name, descriptor } = parseMethod(subject);
        return subject.includes('#') && name === method.name && method.descriptor.startsWith(descriptor);
      };
      return watching(method.owner.name, 'reachable', matches).flatMap((watch) => meet(watch, method));
    },
  };
}

/** `Name` holds when the option is set or on, `Name=value` when its list has the value, and `!Name` unless it is off. */
function settingOf({ options }: BuildRequest, condition: string): { place?: Place } | undefined {
  const [name, wanted] = condition.replace('!', '').split('=');
  const settings = options.filter((option) => option.name === name);
  if (wanted) return settings.find(({ value }) => value.split(',').some((item) => item.trim() === wanted));
  const last = settings.at(-1);
  if (condition.startsWith('!')) return last?.value === 'false' ? undefined : {};
  return last?.value === 'false' ? undefined : last;
}
