/** Analyses the very input of a real build, and sets what was counted beside what was measured. */
import fs from 'node:fs';
import path from 'node:path';
import { solve } from '../../analyzer/analyze.ts';
import type { ParsedClasses } from '../../analyzer/graal/class-files.ts';
import { CLASS_TERMS } from '../../analyzer/graal/size/heap-contents.ts';
import { CODE_TERMS } from '../../analyzer/graal/size/machine-code.ts';
import { type HeapTerm, sum } from '../../analyzer/graal/size/model.ts';
import { codeOrderOf } from '../../analyzer/image/code-facts.ts';
import { censusOf } from '../../analyzer/image/sizes.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { type BuiltCase, buildCase } from '../build-case.ts';
import { cachedFolder } from '../cache.ts';
import { jdkHome } from '../jdks.ts';
import { ADDED } from './kept-builds.ts';
import { hostOf, type RealSizes, type StoredBuild } from './stored-builds.ts';

export interface ClassCounts {
  /** Its JAR or module. None for the builder's own classes. */
  source?: string;
  /** For each of `CODE_TERMS`. */
  readonly counts: number[];
}

export interface Observation {
  readonly name: string;
  readonly real: RealSizes;
  readonly classes: Readonly<Record<string, ClassCounts>>;
  readonly heap: Readonly<Record<Exclude<HeapTerm, 'codeByte'>, number>>;
  readonly factories: number;
  readonly resourceBytes: number;
}

const parsedClasses: ParsedClasses = new Map();

/** The case as the builder got it. */
export async function rebuild({ name, caseText, args, files }: StoredBuild): Promise<BuiltCase> {
  const added = await cachedFolder('added', JSON.stringify(files), async (folder) => {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, file), content);
    }
  });
  return { ...(await buildCase(name, caseText)), args: args.map((arg) => arg.replaceAll(ADDED, () => added)) };
}

export async function observe(build: StoredBuild): Promise<Observation> {
  const { folder, args } = await rebuild(build);
  const archives = createArchives();
  try {
    const analysis = await solve(args, archives, { cwd: folder, env: {}, jdk: jdkHome(), parsedClasses });
    const order = codeOrderOf(analysis.fixedPoint);
    const { codeCounts, factories, byClass, stringBytes, resources } = censusOf(
      analysis,
      order,
      analysis.builder.registries.resourceFacts(),
    );
    const classes: Record<string, ClassCounts> = {};
    for (const [row, { owner }] of order.methods.entries()) {
      const name = hostOf(owner.name);
      classes[name] ??= { counts: CODE_TERMS.map(() => 0) };
      if (!owner.definition.generated) classes[name].source ??= analysis.build.program.sourceOf(owner.name)?.name;
      for (const column of CODE_TERMS.keys())
        classes[name].counts[column] += codeCounts[row * CODE_TERMS.length + column];
    }
    const ofClasses = Object.fromEntries(CLASS_TERMS.map((term) => [term, sum(byClass[term])]));
    const heap = { ...ofClasses, stringByte: sum(stringBytes), resource: resources.files } as Observation['heap'];
    return { name: build.name, real: build.real, classes, heap, factories, resourceBytes: resources.bytes };
  } finally {
    archives.close();
  }
}
