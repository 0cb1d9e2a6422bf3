import fs from 'node:fs';
import path from 'node:path';
import { buildCaseFile } from '../build-case.ts';
import type { Builder } from '../oracle/install.ts';
import { runBuilder } from '../oracle/run-builder.ts';

/** Has the builder analyse an empty program with the recorder in it, which writes its records to the file. */
export async function askBuilder(builder: Builder, file: string): Promise<void> {
  const recorder = path.join(import.meta.dirname, 'recorder');
  const { folder, args } = await buildCaseFile(path.join(import.meta.dirname, 'empty.txt'));
  const observer = {
    feature: 'preimage.recorder.ProfileRecorder',
    sources: fs.readdirSync(recorder).map((name) => path.join(recorder, name)),
    properties: { 'profile.out': file },
  };
  await runBuilder(builder, observer, args, folder);
}
