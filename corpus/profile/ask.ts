import path from 'node:path';
import { type BuiltCase, buildCaseFile } from '../build-case.ts';
import { type Builder, sourcesIn } from '../oracle/install.ts';
import { runBuilder } from '../oracle/run-builder.ts';

export function buildEmptyProgram(): Promise<BuiltCase> {
  return buildCaseFile(path.join(import.meta.dirname, 'empty.txt'));
}

/** Has the builder analyse an empty program with the recorder in it, which writes its records to the file. */
export async function askBuilder(builder: Builder, file: string): Promise<void> {
  const recorder = path.join(import.meta.dirname, 'recorder');
  const { folder, args } = await buildEmptyProgram();
  const observer = {
    feature: 'preimage.recorder.ProfileRecorder',
    sources: sourcesIn(recorder, builder.graalvm),
    properties: { 'profile.out': file },
  };
  // Without this, an older builder throws when it is asked about a method that it deletes.
  await runBuilder(builder, observer, ['-H:+ReportUnsupportedElementsAtRuntime', ...args], folder);
}
