/** Why a class or a method is not in the image. */
import { factId } from '../../../model/derivation.ts';
import { type Image, methodNameOf } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { chainOfPremise } from './chain.ts';
import { configurationMisses, excludedMetadata } from './configuration-out.ts';
import type { Answer, Fix, Ground } from './explanation.ts';
import { classIndices, classOfFact } from './facts.ts';
import { registerClass, registerConstructor, registerMethod } from './fixes.ts';
import { type LeftOut, leftOutClass, leftOutMethods, leftOutReferrer, shadowedCopies } from './left-out.ts';
import { readableMethod } from './wording.ts';

/** Referrers beyond these many are summed up, as what matters is where the trail meets the image. */
const MAX_REFERRERS = 3;

export interface Nearest {
  readonly reasons: readonly Ground[];
  readonly fixes: readonly Fix[];
}

export function classOut(image: Image, name: string): Answer | undefined {
  const type = leftOutClass(image, name);
  if (!type) return undefined;
  const { reasons, fixes } = nearestMiss(image, type, 'It');
  return {
    status: 'out',
    summary: `Class ${name} is not in the image.`,
    reasons: [
      ...whereabouts(image, type),
      ...reasons,
      ...shadowNotes(image, name, type.source),
      ...excludedMetadata(image, image.sources[type.source]),
    ],
    fixes: [...fixes, ...classFixes(image, type)],
  };
}

export function methodOut(image: Image, name: string): Answer | undefined {
  const { owner, name: member } = parseMethod(name);
  const index = classIndices(image).get(owner);
  if (index === undefined) return methodOfClassOut(image, name);
  const method = nearest(image, leftOutMethods(image, name));
  if (!method) {
    const shadowed = shadowNotes(image, owner, image.classes[index].source);
    const summary = `Class ${owner} declares no such method as ${member}.`;
    return shadowed.length > 0 ? { status: 'unknown', summary, reasons: shadowed } : undefined;
  }
  const { reasons, fixes } = nearestMiss(image, method, 'It');
  return {
    status: 'out',
    summary: `Method ${readableMethod(method.name)} is not in the image, though its class is.`,
    reasons,
    fixes: [...fixes, ...methodFixes(image, method)],
  };
}

function methodOfClassOut(image: Image, method: string): Answer | undefined {
  const { owner, name } = parseMethod(method);
  const type = leftOutClass(image, owner);
  if (!type) return undefined;
  const registrable = !type.miss.obstacle && name !== '<clinit>';
  return {
    status: 'out',
    summary: `Method ${readableMethod(method)} is not in the image, and neither is its class.`,
    reasons: [...whereabouts(image, type, 'The class'), ...nearestMiss(image, type, 'The class').reasons],
    fixes: registrable ? [registerMethod(method, name !== '<init>')] : [],
  };
}

/** The nearest miss among the classes of a module, a package or a JAR. Empty when none comes near. */
export function nearestOf(image: Image, classes: readonly LeftOut[]): Nearest & { readonly type?: LeftOut } {
  const named = new Set([
    ...image.misses.unmetEntries.map(({ type }) => type),
    ...image.misses.providers.map(({ provider }) => provider),
  ]);
  const referenced = nearest(
    image,
    classes.filter(({ miss }) => miss.referrer),
  );
  const configured = classes.find(({ name }) => named.has(name));
  const type = referenced && (!configured || trailOf(image, referenced).length === 1) ? referenced : configured;
  return type ? { type, ...nearestMiss(image, type, `Its class ${type.name}`) } : { reasons: [], fixes: [] };
}

function nearest(image: Image, candidates: readonly LeftOut[]): LeftOut | undefined {
  const distance = (each: LeftOut): number => {
    const trail = trailOf(image, each);
    return trail.length + (trail[trail.length - 1].miss.referrer ? 0 : 1000) + (each.miss.referrer ? 0 : 1000);
  };
  const distances = candidates.map(distance);
  return candidates[distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Infinity))];
}

/** It, what refers to it, what refers to that, and so on while they are out. */
function trailOf(image: Image, start: LeftOut): LeftOut[] {
  const trail = new Map<string, LeftOut>();
  for (let next: LeftOut | undefined = start; next && !trail.has(next.name); next = leftOutReferrer(image, next)) {
    trail.set(next.name, next);
  }
  return [...trail.values()];
}

function nearestMiss(image: Image, start: LeftOut, who: string): Nearest {
  const whole = trailOf(image, start);
  // Past a referrer that configuration nearly brings in, the trail says nothing more.
  const stop = whole.findIndex((each) => configurationMisses(image, each, who).reasons.length > 0);
  const trail = stop < 0 ? whole : whole.slice(0, stop + 1);
  const last = trail[trail.length - 1];
  const subjectOf = (each: LeftOut): string => (each === start ? who : readable(each));
  const configured = configurationMisses(image, last, subjectOf(last));
  const hops = trail.slice(0, -1).map((each, index): Ground => {
    const message = `${subjectOf(each)} is ${verbOf(each)} by ${readable(trail[index + 1])}, which is out too`;
    return { id: 'referrer-out', message };
  });
  const skipped = hops.length - MAX_REFERRERS;
  if (skipped > 1) {
    const message = `That leads back, through ${skipped} more that are out, to ${readable(last)}`;
    hops.splice(MAX_REFERRERS - 1, Infinity, { id: 'referrer-out', message });
  }
  const ends = configured.reasons.length > 0 && !isNear(last) ? [] : referenceOf(image, last, subjectOf(last));
  const obstacles = (each: LeftOut): Ground[] => obstacleOf(image, each, subjectOf(each));
  return {
    reasons: [...obstacles(start), ...hops, ...(last === start ? [] : obstacles(last)), ...configured.reasons, ...ends],
    fixes: last === start ? configured.fixes : [],
  };
}

function isNear({ miss: { referrer } }: LeftOut): boolean {
  return referrer !== undefined && referrer !== 'class' && referrer !== 'method';
}

function readable({ kind, name }: LeftOut): string {
  return kind === 'method' ? readableMethod(name) : name;
}

function verbOf({ kind }: LeftOut): string {
  return kind === 'method' ? 'called' : 'referenced';
}

function obstacleOf(image: Image, { kind, name, miss: { obstacle, culprit }, source }: LeftOut, who: string): Ground[] {
  const owner = kind === 'method' ? parseMethod(name).owner : name;
  const ground = (id: string, message: string): Ground[] => [{ id, message: `${who} ${message}` }];
  switch (obstacle) {
    case 'absent':
      return ground('no-path', 'is on neither the class path nor the module path, and not in the JDK');
    case 'hidden':
      return hiddenBy(image, image.sources[source].module, culprit, who);
    case 'unlinkable':
      return ground('missing-supertype', `cannot be loaded: its supertype ${culprit} is missing`);
    case 'unreadable':
      return ground('unreadable', 'cannot be loaded: its class file is corrupt');
    case 'substitution':
      return ground('substituted', `is a substitution, and its members become part of ${culprit}`);
    case 'abstract':
      return ground('abstract', 'is abstract, so it has no code');
    case 'no-instance':
      return ground('never-instantiated', `needs an instance, and ${owner} is never instantiated`);
    case 'no-subclass':
      return ground('never-instantiated', `needs an instance, and no subtype of ${owner} is ever instantiated`);
    case 'overridden':
      return ground('overridden', `is overridden in every class that is instantiated, such as ${culprit}`);
    case undefined:
      return [];
  }
}

function hiddenBy(image: Image, module: string | undefined, rival: string | undefined, who: string): Ground[] {
  if (rival !== undefined) {
    return [{ id: 'shadowed', message: `${who} cannot be loaded: its package is taken from ${rival}, which lacks it` }];
  }
  const limited = image.modules.some(({ descriptor, observable }) => descriptor.name === module && !observable);
  const why = limited ? 'is hidden by `--limit-modules`' : 'is not resolved';
  return [{ id: limited ? 'limited' : 'unresolved', message: `${who} cannot be loaded: its module ${module} ${why}` }];
}

/** What the end of a trail has to do with reachable code. */
function referenceOf(image: Image, left: LeftOut, who: string): Ground[] {
  const { kind, name, miss, referrer, line } = left;
  if (!isNear(left)) return unreferenced(image, left, who);
  const method = methodNameOf(image, image.methods[referrer]);
  const at = (number: number): string => {
    const file = classOfFact(image, factId('method', referrer))?.sourceFile;
    return file && number ? ` at ${file}:${number}` : '';
  };
  const chain = chainOfPremise(image, { kind: 'method', name: method, line });
  const verb = miss.virtual ? 'could be called' : `is ${verbOf(left)}`;
  const reference = `${who} ${verb} by ${readableMethod(method)}${at(line)}`;
  const ground = (id: string, message: string): Ground[] => [{ id, message, chain }];
  if (miss.referrer === 'replaced-code') {
    return ground('substituted', `${reference}, but that method is substituted, and its own body is left out`);
  }
  if (miss.guard) {
    const { kind: guard, text, line: guardLine } = miss.guard;
    const where = guardLine === line || guardLine === 0 ? '' : ` (line ${guardLine})`;
    return ground(
      guard === 'condition' ? 'folded-condition' : 'dead-code',
      `${reference}, in dead code: ${text}${where}`,
    );
  }
  if (miss.referrer === 'dead-code') return ground('dead-code', `${reference}, in code that is never reached`);
  if (miss.obstacle) return ground('referenced', reference);
  if (kind === 'class') return ground('optimized', `${reference}, but nothing of that is left once it is optimized`);
  if (!miss.virtual)
    return ground('optimized', `${reference}, but that call is folded away, or its receiver is always null`);
  return ground('other-receivers', `${reference}, but no ${parseMethod(name).owner} ever arrives at that call`);
}

function unreferenced(image: Image, { kind, name, miss }: LeftOut, who: string): Ground[] {
  if (kind === 'method' && parseMethod(name).name === '<clinit>') {
    const { initialization } = image.classes[classIndices(image).get(parseMethod(name).owner) ?? 0];
    const how = initialization === 'simulated' ? 'is simulated by the builder' : 'runs at build time';
    return [{ id: 'build-time', message: `${who} ${how}, and only its results enter the image` }];
  }
  if (miss.obstacle && miss.obstacle !== 'no-instance') return [];
  const configuration = kind === 'class' ? 'no metadata names it' : 'no metadata registers it';
  return [
    {
      id: 'unreferenced',
      message: `${who} is ${verbOf({ kind } as LeftOut)} by no code in or near the image, and ${configuration}`,
    },
  ];
}

function whereabouts(image: Image, { source }: LeftOut, who = 'It'): Ground[] {
  const holder = image.sources[source];
  if (!holder) return [];
  const where =
    holder.kind === 'jdk' ? `the JDK's ${holder.name}` : `${holder.name}, on the ${holder.kind.replace('-', ' ')}`;
  return [{ id: 'found', message: `${who} lies in ${where}` }];
}

export function shadowNotes(image: Image, className: string, winner: number): Ground[] {
  return shadowedCopies(image, className).map((source) => ({
    id: 'shadowed',
    message: `The copy of ${className} in ${image.sources[source].name} is shadowed by the one in ${image.sources[winner]?.name}`,
  }));
}

export function classFixes(image: Image, { name, source, miss: { obstacle, culprit } }: LeftOut): Fix[] {
  const register = registerClass(name);
  const { module } = image.sources[source] ?? {};
  switch (obstacle) {
    case undefined:
      return [register];
    case 'absent':
    case 'unlinkable':
      return [{ message: `Put the JAR that has ${culprit ?? name} on the class path` }];
    case 'hidden':
      if (culprit !== undefined)
        return [{ message: `Keep the whole package in one JAR, or move ${culprit} to the class path` }];
      return [
        {
          ...register,
          message: 'Resolve its module, and register it for reflection',
          add: [`--add-modules=${module}`],
        },
      ];
    default:
      return [];
  }
}

function methodFixes(image: Image, { name, miss }: LeftOut): Fix[] {
  const { owner, name: member } = parseMethod(name);
  if (member === '<clinit>')
    return [{ message: 'Initialize its class at run time', add: [`--initialize-at-run-time=${owner}`] }];
  if (miss.obstacle !== 'no-instance') return miss.obstacle ? [] : [registerMethod(name, false)];
  const [made] = miss.referrer === 'live-code' ? leftOutMethods(image, `${owner}#<init>`) : [];
  return [...(made ? [registerConstructor(made.name)] : []), registerMethod(name, true)];
}
