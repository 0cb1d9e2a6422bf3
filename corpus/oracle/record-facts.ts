import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import type { Builder } from './install.ts';
import { runBuilder } from './run-builder.ts';

export interface Question {
  /** Those of `native-image`. */
  readonly args: readonly string[];
  readonly cwd: string;
  /** Adds the builder's reasons, call edges and fields. */
  readonly detail?: boolean;
  readonly builder: Builder;
}

/** Writes the builder's facts to a file, gzipped if its name ends in `.gz`. */
export async function recordFacts(file: string, { args, cwd, detail = false, builder }: Question): Promise<void> {
  const draft = path.resolve(`${file}.draft`);
  const observer = {
    feature: 'com.oracle.svm.hosted.Recorder',
    sources: ['Recorder.java', `graalvm-${builder.graalvm}/Release.java`].map((name) =>
      path.join(import.meta.dirname, name),
    ),
    properties: { 'oracle.out': draft, 'oracle.detail': String(detail) },
  };
  try {
    await runBuilder(builder, observer, args, cwd);
    const facts = fs.readFileSync(draft);
    fs.writeFileSync(file, file.endsWith('.gz') ? zlib.gzipSync(facts, { level: 9 }) : facts);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
