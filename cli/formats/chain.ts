/** A chain as rows that read downwards, each a verb and a frame as in a stack trace. It needs no Node, for the report. */
import type { Chain, Link } from '../../model/chain.ts';
import { classOfName, simpleNameOf } from '../../model/names.ts';
import { formatPlace, type Place } from '../../model/place.ts';
import { readableMethod } from '../../model/readable.ts';
import { shortPlace } from './diagnostic.ts';
import { cyan, dim, widthOf } from './style.ts';
import { indent, MAX_COLUMNS } from './text.ts';

export interface ChainFormat {
  /** Files under it are shown relative to it. */
  readonly cwd?: string;
  readonly columns?: number;
  /** Shows every step within the JDK, and the whole chain of each second premise. */
  readonly full?: boolean;
}

/** For the first link of a chain, and for a later one. */
const VERBS: Readonly<Record<Link['via'], readonly [first: string, later: string]>> = {
  call: ['from', 'calls'],
  'virtual-call': ['from', 'calls'],
  allocation: ['from', 'creates'],
  reference: ['from', 'uses'],
  declaration: ['from', 'needs'],
  supertype: ['from', 'extends'],
  initializer: ['from', 'runs'],
  heap: ['the heap has', 'reads'],
  'entry-point': ['entry point', 'starts'],
  option: ['option adds', 'activates'],
  metadata: ['metadata adds', 'activates'],
  service: ['service adds', 'provided by'],
  folded: ['look-up of', 'looks up'],
  implied: ['builder adds', 'implies'],
  substitution: ['builder adds', 'calls'],
  feature: ['feature adds', 'triggers'],
  floor: ['base image', 'needs'],
  trigger: ['builder adds', 'triggers'],
  root: ['root', 'root'],
  requires: ['from', 'requires'],
  automatic: ['from', 'brings in'],
  provider: ['from', 'binds'],
};
/** A shorter run is no longer than the line that would stand for it. */
const MIN_FOLDED = 2;

export function formatChain(chain: Chain, format: ChainFormat = {}): string[] {
  const rows = folded(withoutClosingClass(chain), format.full);
  const links = rows.filter((row) => typeof row !== 'number');
  const verbOf = (link: Link): string =>
    VERBS[link.via === 'implied' && link.place ? 'metadata' : link.via]?.[link === chain[0] ? 0 : 1] ?? link.via;
  const verbWidth = Math.max(...links.map((link) => verbOf(link).length));
  const whereWidth = Math.max(...links.map((link) => widthOf(whereOf(link))));
  // Frames line up unless that would push the longest off the screen.
  const room = (format.columns ?? MAX_COLUMNS) - verbWidth - whereWidth - 8;
  const nameWidth = Math.max(0, ...links.map((link) => widthOf(nameOf(link, room))).filter((width) => width <= room));

  return rows.flatMap((row) => {
    if (typeof row === 'number')
      return indent([dim(`… ${row} steps within the JDK (--full shows them)`)], verbWidth + 2);
    const name = nameOf(row, room);
    const gap = ' '.repeat(Math.max(0, nameWidth - widthOf(name)));
    const frame = `${cyan(verbOf(row).padStart(verbWidth))}  ${name}${gap}  ${dim(whereOf(row))}`;
    return [frame.trimEnd(), ...indent(remarksOn(row, links[links.indexOf(row) - 1], format), verbWidth + 4)];
  });
}

/** An argument as it was written, with the file that has it. */
export function describePlace(place: Place, cwd = ''): string {
  const { file, argument } = place;
  if (file === undefined || argument === undefined) return shortPlace(place, cwd);
  return `${argument} (${shortPlace({ ...place, column: undefined }, cwd)})`;
}

/** That a method or an instance needs its own class goes without saying. */
function withoutClosingClass(chain: Chain): Chain {
  const [before, last] = chain.slice(-2);
  return last?.via === 'declaration' && classOfName(before.name) === last.name ? chain.slice(0, -1) : chain;
}

/** Replaces the inside of each run of the JDK's links by its length. */
function folded(chain: Chain, full = false): (Link | number)[] {
  const inJdk = (link: Link | undefined): boolean =>
    link !== undefined && link.origin !== 'application' && link.kind !== 'module';
  const rows: (Link | number)[] = [];
  let hidden: Link[] = [];
  for (const [index, link] of chain.entries()) {
    const plain = !link.place && ![link.receiver, link.caller].some((aside) => aside?.at(-1)?.origin === 'application');
    if (!full && plain && [chain[index - 1], link, chain[index + 1]].every(inJdk)) hidden.push(link);
    else {
      rows.push(...(hidden.length < MIN_FOLDED ? hidden : [hidden.length]), link);
      hidden = [];
    }
  }
  return rows;
}

/** Where room is short, the line tells overloads apart as well as their parameters would. */
function nameOf({ kind, name, line }: Link, room: number): string {
  if (kind === 'method') {
    const whole = readableMethod(name);
    return line !== undefined && whole.length > room ? whole.replace(/\(.+\)$/, '(…)') : whole;
  }
  return kind === 'instance' ? `an instance of ${name}` : `${kind} ${name}`;
}

function lineOf({ file, line }: Link): string | undefined {
  return line === undefined ? undefined : `${file ?? 'line'}${file ? ':' : ' '}${line}`;
}

function whereOf(link: Link): string {
  const source = link.kind === 'module' && link.origin === 'jdk' ? 'the JDK' : (link.source ?? 'the builder');
  return [lineOf(link), source].filter((part) => part !== undefined).join(' in ');
}

function remarksOn(link: Link, above: Link | undefined, format: ChainFormat): string[] {
  const { via, detail, place, receiver, caller, saturated } = link;
  // The verb says as much as these details do.
  const isPlain = via === 'entry-point' || (via === 'service' && link.kind !== 'resource');
  const why = [
    ...(detail && !isPlain ? [detail] : []),
    ...(place && via !== 'entry-point' ? [describePlace(place, format.cwd)] : []),
  ];
  // An object that calls its own methods is named once.
  const isRepeated = receiver !== undefined && receiver.at(-1)?.name === above?.receiver?.at(-1)?.name;
  const aside = isRepeated ? undefined : (receiver ?? caller);
  const second = aside && (receiver ? describeReceiver(aside) : describeCaller(aside));
  const whole = format.full && aside && aside.length > 2 ? indent(formatChain(aside, { ...format, full: false })) : [];
  const remarks = [...why, ...(saturated ? [describeSaturated(saturated)] : []), ...(second ? [second] : [])];
  return [...remarks.map(dim), ...whole];
}

function describeSaturated({ method }: NonNullable<Link['saturated']>): string {
  return `the receiver of ${simpleNameOf(method.slice(0, method.indexOf('(')))} is saturated, so the caller is one of many`;
}

function describeReceiver(chain: Chain): string | undefined {
  const [instance, maker] = [chain.at(-1), chain.at(-2)];
  if (!instance) return undefined;
  const on = `on the ${simpleNameOf(instance.name)}`;
  if (instance.place) return `${on} that ${briefPlace(instance.place)} adds`;
  if (instance.via === 'heap') return `${on} that is made at build time`;
  if (maker?.kind !== 'method') return `${on} that the builder adds`;
  return `${on} made ${frameOf(maker)}`;
}

function describeCaller(chain: Chain): string | undefined {
  const caller = chain.at(-1);
  return caller && `the call is ${caller.kind === 'method' ? frameOf(caller) : "the runtime's own"}`;
}

function frameOf(link: Link): string {
  const method = simpleNameOf(link.name.slice(0, link.name.indexOf('(')));
  const line = lineOf(link);
  return line ? `in ${method} (${line})` : `in ${method}`;
}

function briefPlace({ file, entry = file, line, argument }: Place): string {
  return argument ?? formatPlace({ file: entry?.replace(/^.*[\\/]/, ''), line });
}
