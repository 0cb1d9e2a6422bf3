/** Records what stayed out, so that a saved Image can say why with no JAR at hand. It reads every class on the paths. */

import { compareText } from '../../model/names.ts';
import type { ResourceFact } from '../../model/resource.ts';
import type { Exclusion, ExclusionColumns, UnreachableElements } from '../../model/unreachable.ts';
import type { Program } from '../input/modules/program.ts';
import type { JavaMethod } from '../jvm/types.ts';
import type { Analysis } from './analysis.ts';
import type { CodeOrder } from './code-facts.ts';
import { classPathModules, idleProviders, unmetEntries } from './unreachable/configuration.ts';
import { findNearestReferences } from './unreachable/nearest.ts';
import {
  classInventory,
  markDeleted,
  markInaccessible,
  markUnverifiable,
  methodRows,
  type Row,
} from './unreachable/rows.ts';

export function unreachableElementsOf(
  { build, fixedPoint }: Analysis,
  { types, methods }: CodeOrder,
  resources: readonly ResourceFact[],
): UnreachableElements {
  const { program, deletions } = build;
  const reachable = new Map(types.map((type) => [type.name, type]));
  const { rows, shadowed } = classInventory(program, reachable);
  const outMethods = methodRows(fixedPoint, types);
  markDeleted(rows, outMethods, deletions);
  findNearestReferences({ program, fixedPoint, reachable, methods, classRows: rows, methodRows: outMethods });
  markUnverifiable(rows.values(), fixedPoint);
  markInaccessible([...rows.values(), ...outMethods], build, methods);

  const outClasses = [...rows.values()].sort((a, b) => compareText(a.name, b.name));
  const positions = new Map<Row, number>();
  for (const list of [outClasses, outMethods]) for (const [index, row] of list.entries()) positions.set(row, index);
  const missTable = interned<Exclusion>();
  const columnsOf = (list: readonly Row[]): ExclusionColumns => ({
    misses: list.map(({ obstacle, reference }) => {
      const { referrer, virtual, guard } = reference ?? {};
      const miss = { ...obstacle, ...(referrer && { referrer }), ...(virtual && { virtual }), ...(guard && { guard }) };
      return missTable.indexOf(JSON.stringify(miss), miss);
    }),
    referrers: list.map(({ reference: { from = 0 } = {} }) =>
      typeof from === 'number' ? from : (positions.get(from) ?? 0),
    ),
    lines: list.map(({ reference }) => reference?.line ?? 0),
  });
  const signatureTable = interned<string>();
  const signatureOf = ({ name, descriptor }: JavaMethod): number =>
    signatureTable.indexOf(name + descriptor, name + descriptor);
  const isInstantiated = (name: string): boolean => {
    const type = reachable.get(name);
    return type !== undefined && fixedPoint.discoveries.isInstantiated(type);
  };

  return {
    classes: {
      ...columnsOf(outClasses),
      names: outClasses.map(({ name }) => name),
      sources: outClasses.map(({ source }) => source?.index ?? -1),
    },
    methods: {
      ...columnsOf(outMethods),
      owners: outMethods.map(({ owner }) => owner),
      signatures: outMethods.map(({ method }) => signatureOf(method)),
    },
    signatureTable: signatureTable.values,
    missTable: missTable.values,
    shadowed,
    resources: resourcesLeftOut(program, resources),
    unmetEntries: unmetEntries(program.request, (name) => reachable.has(name)),
    providers: idleProviders(program, isInstantiated),
    classPathModules: classPathModules(program.sources),
  };
}

function resourcesLeftOut({ sources }: Program, resources: readonly ResourceFact[]): string[][] {
  const included = new Set(resources.flatMap(({ name, copies }) => copies.map(({ source }) => `${source}/${name}`)));
  return sources.map(({ index, container }) =>
    container
      .names()
      .filter((name) => !name.endsWith('/') && !name.endsWith('.class') && !included.has(`${index}/${name}`))
      .sort(),
  );
}

/** A table that holds each value once, by its key. */
function interned<T>(): { readonly values: readonly T[]; indexOf(key: string, value: T): number } {
  const values: T[] = [];
  const indices = new Map<string, number>();
  return {
    values,
    indexOf(key, value) {
      const index = indices.get(key) ?? values.push(value) - 1;
      indices.set(key, index);
      return index;
    },
  };
}
