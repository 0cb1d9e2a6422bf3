import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createClassFiles } from '../../analyzer/graal/class-files.ts';
import { withBuilderClasses } from '../../analyzer/graal/profile/builder-classes.ts';
import { loadProfile } from '../../analyzer/graal/profile/profile.ts';
import { elementsOf } from '../../analyzer/graal/profile/trigger-actions.ts';
import { parseRules } from '../../analyzer/graal/profile/trigger-rules.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import { HOSTED_OPTIONS } from '../../analyzer/input/request/options/hosted-options.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { Hierarchy } from '../../analyzer/jvm/hierarchy.ts';
import { answerFileOf } from '../../corpus/cases.ts';
import { parseFacts, readFacts } from '../../corpus/score.ts';
import { methodNameOf } from '../../model/image.ts';
import { GRAALVM_RELEASES } from '../../model/release.ts';
import { isSkipped, OPENJDK_21 } from '../../scripts/system-tools.ts';
import { analyzeCorpusCase } from '../support/analyze.ts';
import { jdkHome } from '../support/cases.ts';

const DATA = path.join(import.meta.dirname, '../../analyzer/graal/profile/data');

describe.for(GRAALVM_RELEASES)('GraalVM %i', (graalvm) => {
  const profile = loadProfile(graalvm);
  const lacksJdk = graalvm === 21 && isSkipped(OPENJDK_21);

  test('the profile is under 5 MB, and names no folder of the machine that recorded it', () => {
    const folder = path.join(DATA, String(graalvm));
    const files = fs.readdirSync(folder).map((name) => ({ name, bytes: fs.readFileSync(path.join(folder, name)) }));
    expect(files.reduce((sum, { bytes }) => sum + bytes.length, 0)).toBeLessThan(5_000_000);
    const texts = files.map(({ name, bytes }) => (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1'));
    expect(texts.flatMap((text) => text.match(/'[^"]*(\/jvm\/|image-corpus|\/oracle-)[^"]*/g) ?? [])).toEqual([]);
  });

  test.skipIf(lacksJdk)('everything that a trigger names exists', async () => {
    const archives = createArchives();
    const request = await readRequest(['-cp', import.meta.dirname], { archives, env: {} });
    const program = openProgram(request, { archives, jdk: jdkHome(graalvm), warn() {} });
    const hierarchy = new Hierarchy(withBuilderClasses(createClassFiles(program, () => {}).read, profile));
    const rules = [...profile.triggerFiles()].flatMap(([file, text]) => parseRules(text, file));

    const exists = (kind: string, subject: string) => {
      if (kind === 'option') return HOSTED_OPTIONS.get(subject.replace(/^!|=.*/, '')) === 'modelled';
      if (kind === 'embed') return subject in profile.named;
      if (kind === 'resource') return program.modules.get(subject.split(':')[0])?.container.read(subject.split(':')[1]);
      return kind === 'bundle' || subject.startsWith('it#') || elementsOf(subject, hierarchy).length > 0;
    };
    const unknown = rules.flatMap(({ clauses, actions }) => [
      ...clauses.flat().filter(({ kind, subject }) => !exists(kind, subject)),
      ...actions.filter(({ verb, subject }) => !exists(verb, subject)),
    ]);
    archives.close();
    expect(unknown).toEqual([]);
    expect(rules.filter(({ because }) => because === '')).toEqual([]);
  });

  // The scoreboard cannot guard this: it leaves out all that hello world holds.
  test.skipIf(lacksJdk)('hello world holds what the builder found in it, and hardly more', async () => {
    const image = await analyzeCorpusCase('hello', { jdk: graalvm });
    const truth = readFacts(answerFileOf('hello', graalvm));
    const predicted = parseFacts(
      image.methods.map((method) => `method\t${methodNameOf(image, method)}`).join('\n'),
    ).methods;
    const missed = [...truth.methods].filter((method) => !predicted.has(method));
    const extra = [...predicted].filter((method) => !truth.methods.has(method) && !truth.inlined.has(method));

    // The builder has methods of its own in the classes that it replaces as a whole, and one for each shape of `invokeBasic`.
    expect(missed.filter((method) => !/^java\.lang\.Class#|#invokeBasic/.test(method)).length).toBeLessThan(60);
    expect(extra.length).toBeLessThan(60);
  });
});
