/** How values come out of collections, maps, streams and optionals, and into the lambdas that those call. */
import { type MethodModels, ModelIndex, type ModelTable } from '../../jvm/model-table.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import { elementsOf, holding, isContainer } from './containers.ts';
import { type Model, pass } from './model.ts';
import { Element, isList, type Value } from './value.ts';

export const ANY_ELEMENT: Model = { uses: [0], results: ([container]) => elementsOf(container) };

const keysOf = (map: Value): Value[] => (map instanceof Element ? (map.value === null ? [] : [map.key]) : [undefined]);
const ANY_KEY: Model = { uses: [0], results: ([map]) => keysOf(map) };
const listOf: Model = { results: (args) => [args.length === 1 && isList(args[0]) ? args[0] : args] };

const OF_SEQUENCES: MethodModels<Model> = {
  'of ofNullable': listOf,
  'copyOf iterator listIterator stream toArray toList collect filter distinct sorted findFirst findAny limit skip reversed':
    pass(0),
  'get next nextElement getFirst getLast peek poll pop orElseThrow': ANY_ELEMENT,
  orElse: { results: ([optional, other]) => [...elementsOf(optional), other] },
  map: { results: ([stream, mapper], { call }) => holding(elementsOf(stream).flatMap((each) => call(mapper, [each]))) },
};

const OF_MAPS: MethodModels<Model> = {
  of: { results: (args) => args.flatMap((key, i) => (i % 2 === 0 ? new Element(args[i + 1], key) : [])) },
  'copyOf values': pass(0),
  'get remove(Ljava/lang/Object;)': { results: ([map, key]) => elementsOf(map, key) },
  getOrDefault: { results: ([map, key, other]) => [...elementsOf(map, key), other] },
  keySet: { uses: [0], results: ([map]) => holding(keysOf(map)) },
  entrySet: { uses: [0], results: (map) => holding(map) },
  getKey: ANY_KEY,
  getValue: ANY_ELEMENT,
  // A cache gives what its function gives for the key.
  computeIfAbsent: { uses: [1, 2], results: ([key, compute], { call }) => call(compute, [key]) },
};

export const CONTAINER_MODELS: ModelTable<Model> = {
  'java.util.Arrays': { 'asList copyOf stream': pass(0) },
  'java.util.Collections': {
    'singleton singletonList': { results: (args) => [args] },
    'emptyList emptySet emptyMap': { results: () => [[]] },
    'unmodifiableCollection unmodifiableList unmodifiableSet unmodifiableMap synchronizedMap list': pass(0),
  },
  'java.lang.Object': { clone: pass(0) },
  'java.lang.ClassValue': { get: { results: ([cache, type], { call }) => call(cache, [type], 'computeValue') } },
};

const BY_KIND = new ModelIndex({ sequence: OF_SEQUENCES, map: OF_MAPS });
const COLLECTION = /^java\.util\.(Collection|Map)$/;

/** The model that all containers of a kind share, be they the JDK's or a library's. */
export function containerModelOf({ owner, name, descriptor }: JavaMethod): Model | undefined {
  const names = owner.supertypes.map((type) => type.name);
  if (!isContainer(owner) || !(owner.name.startsWith('java.') || names.some((each) => COLLECTION.test(each))))
    return undefined;
  return BY_KIND.find(names.some((each) => each.startsWith('java.util.Map')) ? 'map' : 'sequence', name, descriptor);
}

/** What a method of a container passes to its lambda, at one position. */
export function callbackModelOf({ owner, name, descriptor }: JavaMethod, position: number): Model | undefined {
  if (!isContainer(owner)) return undefined;
  if (name === 'computeIfAbsent') return pass(1);
  if (name === 'forEach' && descriptor.includes('BiConsumer')) return position === 0 ? ANY_KEY : ANY_ELEMENT;
  return /^(forEach|map|flatMap|filter|peek|ifPresent|(any|all|none)Match)$/.test(name) ? ANY_ELEMENT : undefined;
}
