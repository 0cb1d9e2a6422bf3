import fs from 'node:fs';
import path from 'node:path';
import Graph from 'graphology';
import { beforeAll, describe, expect, test } from 'vitest';
import { callGraph } from '../../analyzer/queries/graph/call-graph.ts';
import { callTree } from '../../analyzer/queries/graph/call-tree.ts';
import { moduleGraph } from '../../analyzer/queries/graph/module-graph.ts';
import { methodsOfSubject } from '../../analyzer/queries/graph/subject-methods.ts';
import { saveImage } from '../../analyzer/store/saved-image.ts';
import { formatCallTables } from '../../cli/formats/graph/call-tables.ts';
import { formatCallTree } from '../../cli/formats/graph/call-tree.ts';
import { formatDot, formatMermaid } from '../../cli/formats/graph/diagrams.ts';
import { formatGexf, formatGraphml, formatGraphology } from '../../cli/formats/graph/interchange.ts';
import type { Image } from '../../model/image.ts';
import { runCli } from '../cli/run-cli.ts';
import { analyzeCase, analyzeCorpusCase, analyzeInline } from '../support/analyze.ts';
import { buildCaseFile } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

async function graphOf(image, ...args) {
  const cwd = temporaryFolder();
  await saveImage(image, path.join(cwd, 'image.json'));
  return { cwd, ...(await runCli(['graph', '--from', 'image.json', ...args], { cwd })) };
}

const edgesOf = ({ edges }) => edges.map(({ from, to, kind }) => `${from} ${kind} ${to}`);

describe('module graph', () => {
  let image: Image;
  beforeAll(async () => {
    image = await analyzeCorpusCase('layer-edges');
  });

  test('gives each module its status under the policy', () => {
    const statuses = (policy) => Object.fromEntries(moduleGraph(image, policy).nodes.map(({ id, kind }) => [id, kind]));
    expect(statuses('closure')).toMatchObject({
      app: 'used',
      'codec.zip': 'used',
      leaf: 'required',
      stray: 'out',
      'gone.optional': 'absent',
    });
    expect(statuses('graalvm')['codec.zip']).toBe('omitted');
    expect(statuses('closure')).not.toHaveProperty(['jdk.jshell']);
  });

  test('loads into graphology, with the JDK folded on request', async () => {
    const graph = Graph.from(JSON.parse((await graphOf(image, '--format', 'json', '--fold-jdk')).stdout));
    expect(graph.mapOutEdges('app', (_, { kind }, __, to) => `${kind} ${to}`)).toEqual([
      'requires direct',
      'static idle.optional',
      'requires spi',
      'requires (JDK)',
    ]);
    expect(graph.nodes().filter((name) => name.startsWith('java.'))).toEqual([]);
  });
});

describe('calls', () => {
  let image: Image;
  beforeAll(async () => {
    image = await analyzeCase(await buildCaseFile(path.join(import.meta.dirname, 'shop.txt')));
  });

  test('the graph of a subject has its callers and its callees', async () => {
    const { stdout } = await graphOf(image, '--calls', 'Runner#run', '--format', 'mermaid');
    expect(stdout).toMatchInlineSnapshot(`
      "flowchart LR
        n0["jobs.Print#35;run()"]:::method
        n1["runner.Runner#35;run(Log#36;Job)"]:::subject
        n2["shared.Log#35;write()"]:::method
        n3["shop.Main#35;main(String#91;#93;)"]:::method
        n1 --> n2
        n1 -.-> n0
        n3 --> n1
        classDef method fill:#ffffff,stroke:#555b66,color:#111
        classDef subject fill:#cfe3ff,stroke:#1f5fbf,color:#111
      "
    `);
  });

  test('each way has its own depth', () => {
    const graph = callGraph(image, methodsOfSubject(image, 'jar:deep.jar'), { callers: 2, callees: 0 });
    expect(edgesOf(graph)).toEqual([
      'maker.Maker#make()Lshared/Log$Job; direct deep.Parser#parse()V',
      'shop.Main#main([Ljava/lang/String;)V direct maker.Maker#make()Lshared/Log$Job;',
    ]);
  });

  test('the tree shows each method once, and refers to it after that', async () => {
    expect((await graphOf(image, '--calls', 'shop.Main', '--format', 'tree')).stdout).toMatchInlineSnapshot(`
      "VM Entry Points
      └── entry app:shop.Main.main(java.lang.String[]):void id=0, parsing reason:  subject
          ├── directly calls app:maker.Maker.make():shared.Log$Job id=1 @line=5
          │   ├── directly calls app:shared.Log.write():void id=3 @line=4
          │   ├── directly calls app:deep.Parser.parse():void id=4 @line=5
          │   └── directly calls app:jobs.Print.<init>():void id=5 @line=6
          │       └── directly calls null:java.lang.Object.<init>():void id=7 @line=2
          └── directly calls app:runner.Runner.run(shared.Log$Job):void id=2 @line=6
              ├── directly calls app:shared.Log.write():void id-ref=3 @line=4
              └── virtually calls shared.Log$Job.run():void @line=5
                  └── is overridden by app:jobs.Print.run():void id=6
      "
    `);
  });

  test('the whole tree starts at the entry point, and has every method once', () => {
    const lines = [...formatCallTree(image, callTree(image))];
    const ids = lines.flatMap((line) => / id=(\d+)/.exec(line)?.[1] ?? []);
    expect(lines[1]).toContain('entry app:shop.Main.main(java.lang.String[]):void id=0');
    expect([ids.length, new Set(ids).size]).toEqual([image.methods.length, image.methods.length]);
  });

  test('the tables refer to each other by id', async () => {
    const { cwd } = await graphOf(image, '--calls', 'runner.Runner', '--format', 'csv', '--out', 'tables');
    const read = (table) => fs.readFileSync(path.join(cwd, 'tables', `call_tree_${table}.csv`), 'utf8');
    expect(['methods', 'invokes', 'targets'].map(read).join('\n')).toMatchInlineSnapshot(`
      "Id,Name,Type,Parameters,Return,Display,Flags,IsEntryPoint
      0,run,runner.Runner,shared.Log$Job,void,Runner.run,,true
      1,write,shared.Log,empty,void,Log.write,,false
      2,run,jobs.Print,empty,void,Print.run,,false
      3,run,shared.Log$Job,empty,void,Log$Job.run,,false

      Id,MethodId,BytecodeIndexes,TargetId,IsDirect,Line
      0,0,,1,true,4
      1,0,,3,false,5

      InvokeId,TargetId
      0,1
      1,2
      "
    `);
  });

  test.for([
    [['--calls', 'deep.Parsre'], 'Try one of class:deep.Parser'],
    [['--calls', 'deep.Unused'], 'class:deep.Unused has no reachable method'],
    [['--callers', '2'], '--callers needs --calls'],
    [['--calls', 'deep.Parser', '--callees', '2', '--format', 'tree'], 'a format other than tree or csv'],
    [['--calls', 'deep.Parser', '--fold-jdk'], 'cannot be used with'],
    [['--callers', 'all'], 'It must be a whole number'],
  ])('refuses %s', async ([args, message]) => {
    expect(await graphOf(image, ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

test('a saturated call leads to each callee, and back', async () => {
  const numbers = [...Array(25).keys()];
  const image = await analyzeInline(`
    args: -cp out/classes Main
    -- src/Main.java --
    interface Job { void run(); }
    ${numbers.map((number) => `class Job${number} implements Job { public void run() {} }`).join(' ')}
    class Main {
      public static void main(String[] args) {
        for (Job job : new Job[] { ${numbers.map((number) => `new Job${number}()`)} }) start(job);
      }
      static void start(Job job) { job.run(); }
    }`);
  const around = (subject, depth) => edgesOf(callGraph(image, methodsOfSubject(image, subject), depth));
  expect(around('Main#start', { callers: 0, callees: 1 })).toHaveLength(numbers.length);
  expect(around('Job7#run', { callers: 1, callees: 0 })).toEqual(['Main#start(LJob;)V virtual Job7#run()V']);
});

describe('a name stays text', () => {
  const name = '=a"<b>&\\N`#,\n\u001b[2J';
  const graph = {
    name: 'modules',
    nodes: [{ id: name, label: name, kind: 'used', source: name, bytes: 1 }],
    edges: [{ from: name, to: name, kind: 'static' }],
  };
  const textOf = (lines) => [...lines].join('\n');

  test('in DOT and Mermaid', () => {
    expect(textOf(formatDot(graph))).toContain('[label="=a\\"<b>&amp;\\\\N`#,\\\\u000a\\\\u001b[2J",');
    expect(textOf(formatMermaid(graph))).toContain(
      'n0["#61;a#34;#60;b#62;#38;#92;N#96;#35;,#92;u000a#92;u001b#91;2J"]',
    );
  });

  test.for([
    ['GraphML', formatGraphml],
    ['GEXF', formatGexf],
  ])('in %s', ([, format]) => {
    const parts = textOf(format(graph)).split('=a&#34;&#60;b&#62;&#38;\\N`#,\\u000a\\u001b[2J');
    expect(parts).toHaveLength(6);
    expect(parts.join('')).not.toContain('[2J');
  });

  test('in JSON', () => {
    expect(Graph.from(JSON.parse(textOf(formatGraphology(graph)))).nodes()).toEqual([name]);
  });

  test('in the tree and in CSV', () => {
    const image = {
      modules: [],
      classes: [{ name: '=a"\u001b,', source: -1 }],
      methods: [{ owner: 0, name: '@\n', descriptor: '()V' }],
    };
    const tree = new Map([[0, { id: 0, method: 0, sites: [], reason: 'subject' }]]);
    expect([...formatCallTree(image, tree)][1]).toContain('app:=a"\\u001b,.@\\u000a():void');
    expect([...formatCallTables(image, tree)['call_tree_methods.csv']][1]).toBe(
      `0,'@\\u000a,"'=a""\\u001b,",empty,void,"'=a""\\u001b,.@\\u000a",,true`,
    );
  });
});
