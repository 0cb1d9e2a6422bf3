/** Writes what the builder's reachability handlers were seen to register, as a file of triggers. */
import { compareText } from '../../model/names.ts';
import type { Knowledge } from './knowledge.ts';
import type { Recording, Records } from './recording.ts';

type Trigger = Records['trigger'];

const HEADER = `# What the builder's features register once a part of the JDK is reachable.
# \`npm run profile\` writes this file. Add your own rules to written.triggers.
`;

const VERBS: Readonly<Record<string, string>> = { RuntimeReflectionSupport: 'reflect', RuntimeJNIAccessSupport: 'jni' };

/** The builder's option that switches a feature off. */
const SWITCHES: Readonly<Record<string, string>> = { SecurityServicesFeature: 'EnableSecurityServicesFeature' };

function linesOf(knowledge: Knowledge, { registry, call, arguments: args }: Trigger['actions'][number]): string[] {
  const elements = args.at(-1);
  if (call === 'register' && Array.isArray(elements)) return elements.map((element) => `${VERBS[registry]} ${element}`);
  if (call === 'provider') return [`embed provider:${args[0]}`];
  if (call === 'addResourceBundles') return [`bundle ${args[0]}`];
  if (call === 'addResource') return [`resource ${args[0]}:${args[1]}`];
  if (call === 'addResources') return knowledge.resourcesMatching(String(args[0])).map((name) => `resource ${name}`);
  throw new Error(`A feature calls ${registry}.${call}, for which triggers have no action.`);
}

function ruleOf(knowledge: Knowledge, { feature, conditions, after, actions }: Trigger): string {
  const clauses = [...after, conditions].map((clause) => [...new Set(clause)].sort(compareText).join('\n  or '));
  if (SWITCHES[feature]) clauses.push(`option !${SWITCHES[feature]}`);
  const lines = [...new Set(actions.flatMap((action) => linesOf(knowledge, action)))].sort(compareText);
  return [`when ${clauses.join('\n  and ')}`, `because the builder's ${feature} registers it`, ...lines].join('\n  ');
}

export function triggersOf(knowledge: Knowledge): string {
  const rules = knowledge.recording('trigger').filter(({ actions }) => actions.length > 0);
  return `${HEADER}\n${rules
    .map((rule) => ruleOf(knowledge, rule))
    .sort(compareText)
    .join('\n\n')}\n`;
}

/** The list that holds each security provider, for `embed`. */
export function providersOf(recording: Recording): Records['named'][] {
  return recording('trigger')
    .flatMap(({ actions }) => actions.filter(({ call }) => call === 'provider'))
    .map(({ arguments: [name, list] }) => ({ name: `provider:${name}`, value: String(list) }));
}
