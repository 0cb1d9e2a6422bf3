/**
 * Makes the builder profile again. With `--recording`, the builder's raw answers are kept in that file, and are used
 * in place of a new run if it exists.
 * usage: npm run profile -- [--graalvm 21|25] [--builder VERSION] [--recording FILE] [--out FOLDER]
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { BUILDER_OPTIONS, installChosenBuilder } from '../oracle/install.ts';
import { askBuilder } from './ask.ts';
import { folderOf } from './files.ts';
import { readRecording } from './recording.ts';
import { shapeProfile } from './shape.ts';

const { values } = parseArgs({
  options: { ...BUILDER_OPTIONS, recording: { type: 'string' }, out: { type: 'string' } },
});
const builder = await installChosenBuilder(values);
const out = values.out ?? folderOf(builder.graalvm);
const file = path.resolve(values.recording ?? path.join(os.tmpdir(), `recording-${process.pid}.jsonl`));
if (!fs.existsSync(file)) {
  await askBuilder(builder, `${file}.draft`);
  fs.renameSync(`${file}.draft`, file);
}
const recording = readRecording(file);
if (!values.recording) fs.rmSync(file);

fs.mkdirSync(out, { recursive: true });
for (const [name, text] of Object.entries(await shapeProfile(recording, builder))) {
  fs.writeFileSync(path.join(out, name), text);
  console.log(`${name}: ${Math.round(text.length / 1000)} kB`);
}
