import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { retainedBy } from '../../analyzer/derivations/retained.ts';
import { dependenciesOf } from '../../analyzer/queries/dependencies.ts';
import { search } from '../../analyzer/queries/search.ts';
import { isLeaf, sizeTree } from '../../analyzer/queries/size-tree.ts';
import { summarize } from '../../analyzer/queries/summary.ts';
import { type Image, methodNameOf } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildCaseFile } from '../support/cases.ts';

let image: Image;
/** Without sizes, the queries count bytecode, which the tests can add up themselves. */
let unsized: Image;
beforeAll(async () => {
  image = await analyzeCase(await buildCaseFile(path.join(import.meta.dirname, 'shop.txt')));
  unsized = { ...image, sizes: undefined };
});

const bytesOf = (...prefixes) =>
  image.methods
    .filter((method) => prefixes.some((prefix) => methodNameOf(image, method).startsWith(prefix)))
    .reduce((sum, { bytes }) => sum + bytes, 0);

describe('dependencies', () => {
  const byName = () =>
    Object.fromEntries(dependenciesOf(unsized).map((each) => [image.sources[each.source].name, each]));
  const retainedOf = (jar) =>
    Object.fromEntries(byName()[jar].retained.map(({ source, bytes }) => [image.sources[source].name, bytes]));

  test('a JAR keeps alive what only it reaches, and not what another reaches too', () => {
    expect(retainedOf('maker.jar')).toEqual({ 'deep.jar': bytesOf('deep.'), 'jobs.jar': bytesOf('jobs.') });
    expect(retainedOf('deep.jar')).toEqual({});
  });

  test('a virtual call depends on the JAR of the call as on that of the receiver', () => {
    expect(retainedOf('runner.jar')).toEqual({ 'jobs.jar': bytesOf('jobs.Print#run') });
  });

  test('with sizes, a JAR keeps alive bytes of the executable', () => {
    const [maker, deep] = ['maker.jar', 'deep.jar'].map((jar) =>
      dependenciesOf(image).find(({ source }) => image.sources[source].name === jar),
    );
    expect(maker.retained).toContainEqual({ source: deep.source, bytes: deep.fileBytes });
  });

  test('more than 32 JARs get the same answers', () => {
    const own = [...image.sources.keys()].filter((source) => image.sources[source].kind !== 'jdk');
    const others = [...image.sources.keys()].filter((source) => !own.includes(source)).slice(-29);
    expect(retainedBy(image, [...others, ...own]).slice(others.length)).toEqual(retainedBy(image, own));
  });

  test('the share of a JAR counts its classes that stayed out', () => {
    expect(byName()['deep.jar']).toMatchObject({ classes: 1, allClasses: 2 });
  });
});

describe('size tree', () => {
  const child = (node, ...names) =>
    names.reduce((parent, name) => parent.children().find((each) => each.name === name), node);

  test('each node is the sum of its children, and the root is the total of the summary', () => {
    const pending = [sizeTree(image), sizeTree(unsized)];
    expect(pending.map(({ bytes }) => bytes)).toEqual([
      image.sizes.fileBytes,
      summarize(image, 'closure').total.bytecodeBytes,
    ]);
    const wrong = [];
    for (const node of pending) {
      const children = node.children();
      if (!isLeaf(node) && node.bytes !== children.reduce((sum, { bytes }) => sum + bytes, 0)) wrong.push(node);
      pending.push(...children);
    }
    expect(wrong).toEqual([]);
  });

  test('names lead from a JAR or a module to a method', () => {
    const root = sizeTree(image);
    expect(child(root, 'Application', 'runner.jar', 'Runner').children()).toMatchObject([
      { kind: 'data' },
      { name: 'run(Log$Job)', subject: { kind: 'method', name: 'runner.Runner#run(Lshared/Log$Job;)V' } },
    ]);
    expect(child(root, 'JDK', 'java.base', 'java').subject).toBeUndefined();
    expect(child(root, 'JDK', 'java.base', 'java', 'util', 'concurrent').subject).toEqual({
      kind: 'package',
      name: 'java.util.concurrent',
    });
  });
});

describe('search', () => {
  const found = (text, limit = 2) =>
    search(image, text, { layer: 'closure', limit }).flatMap(({ best }) =>
      best.map(({ status, kind, name }) => `${status} ${kind} ${name}`),
    );

  test.for([
    ['class:deep.', ['in class deep.Parser', 'out class deep.Unused']],
    ['runner.Runner#', ['in method runner.Runner#run(Lshared/Log$Job;)V', 'out method runner.Runner#idle()V']],
    ['runner.idle', ['out method runner.Runner#idle()V']],
    ['resource:PRICES', ['in resource data/prices.csv', 'out resource other/prices.txt']],
    ['module:java.sql', ['out module java.sql', 'out module java.sql.rowset']],
    ['jar:maker', ['in jar maker.jar']],
    ['no such name', []],
  ])('finds %s', ([text, expected]) => {
    expect(found(text)).toEqual(expected);
  });

  test("puts the user's class before its namesakes in the JDK", () => {
    expect(found('Parser', 1)[0]).toBe('in class deep.Parser');
  });
});
