/** What programs may rely on, in a form that one release can be held to another by. */

/** Command lines that print JSON. Each also gets `--format json --from FILE`. */
export const QUESTIONS = [
  'analyze',
  'layer --full',
  'resources --all',
  'config',
  'check',
  'why Money#format',
  'why web.Page',
  'why Money#refund',
  'why module:idle',
  'why resource:web/draft.html',
  'why Plgin',
  'graph',
];

/** The paths of all keys in a document, such as `layers.closure[].name`. */
export function keysOf(value: unknown, path = '', keys = new Set<string>()): Set<string> {
  if (Array.isArray(value)) for (const item of value) keysOf(item, `${path}[]`, keys);
  else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) keysOf(item, `${path}.${key}`, keys.add(`${path}.${key}`));
  }
  return keys;
}

interface CommandLike {
  name(): string;
  readonly options: readonly { readonly long?: string; readonly argChoices?: readonly string[] }[];
  readonly commands: readonly CommandLike[];
}

/** Each command, each of its flags, and each value that a flag offers. */
export function flagsOf(command: CommandLike, prefix = ''): string[] {
  const name = `${prefix}${command.name()}`;
  const flags = command.options.flatMap(({ long, argChoices = [] }) => [
    long,
    ...argChoices.map((it) => `${long}=${it}`),
  ]);
  return [
    name,
    ...flags.map((flag) => `${name} ${flag}`),
    ...command.commands.flatMap((it) => flagsOf(it, `${name} `)),
  ];
}
