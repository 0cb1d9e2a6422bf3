/** A `-` line holds for any misspelt name. So its name must be one that the inputs, or the analyzer, could give. */
import fs from 'node:fs';
import path from 'node:path';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { ClassFile } from '../../analyzer/input/classfile/class-file.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import type { Program } from '../../analyzer/input/modules/program.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { LAYER_POLICIES } from '../../model/module.ts';
import { classFileOf } from '../../model/names.ts';
import { matchesWildcard } from '../../model/wildcards.ts';
import type { BuiltCase } from './cases.ts';
import type { Expectation } from './expectations.ts';

const ANALYZER = path.join(import.meta.dirname, '..', '..', 'analyzer');
const GENERATED = /\$\$Lambda|\$Proxy/;

let analyzerSource: string | undefined;

/** `text` is that of the case: what it spells out, such as a class that is absent on purpose, is no typo. */
export async function typosIn(
  expectations: readonly Expectation[],
  { folder, args, text, jdk }: BuiltCase & { text: string; jdk: string },
): Promise<string[]> {
  const archives = createArchives();
  try {
    const request = await readRequest(args, { cwd: folder, env: {}, archives });
    const program = openProgram(request, { archives, jdk, env: {}, warn: () => {} });
    return expectations
      .filter((expectation) => !expectation.present && !couldHold(expectation, program, text))
      .map(({ line }) => `${line}: nothing has that name, so the line cannot fail`);
  } finally {
    archives.close();
  }
}

function couldHold({ kind, name }: Expectation, program: Program, text: string): boolean {
  const [first, second = ''] = name.split(' ');
  const isWritten = (word: string): boolean =>
    text.includes(word) || text.includes(`/${word.replaceAll('.', '/')}.java`);
  const isModule = (pattern: string): boolean =>
    [...program.modules.keys()].some((module) => matchesWildcard(pattern, module)) || isWritten(pattern);
  const isCode = (pattern: string): boolean =>
    GENERATED.test(pattern) || hasCode(program, pattern.replace(/(\[\])+$/, '')) || isWritten(pattern);

  switch (kind) {
    case 'class':
    case 'instantiated':
    case 'method':
      return isCode(name);
    case 'initialized-at':
      return isOneOf(first, ['build', 'simulated', 'run']) && isCode(second);
    case 'registration':
      return isOneOf(first, ['reflection', 'jni', 'serialization', 'proxy']) && second.split(',').every(isCode);
    case 'module':
    case 'used':
      return isModule(name);
    case 'layer':
      return isOneOf(first, LAYER_POLICIES) && isModule(second);
    case 'resource':
      return hasResource(program, name) || isWritten(name);
    case 'finding':
    case 'gap':
    case 'warning':
      return first.includes('*') || isDiagnosticId(first);
  }
}

function isOneOf(pattern: string, words: readonly string[]): boolean {
  return words.some((word) => matchesWildcard(pattern, word));
}

/** The pattern names classes, or with `#` their members. */
function hasCode({ sources }: Program, pattern: string): boolean {
  const [owner, member] = pattern.split('#');
  const file = classFileOf(owner);
  return sources.some(({ container }) => {
    const candidates = owner.includes('*') ? container.names() : [file].filter((name) => container.has(name));
    return candidates.some(
      (name) => matchesWildcard(file, name) && (member === undefined || declares(container.read(name), member)),
    );
  });
}

function declares(bytes: Buffer | undefined, pattern: string): boolean {
  const { methods = [], fields = [] } = bytes ? new ClassFile(bytes) : {};
  return [...methods, ...fields].some(({ name, descriptor }) => isOneOf(pattern, [name, name + descriptor]));
}

function hasResource({ sources }: Program, pattern: string): boolean {
  return sources.some(({ container, module }) =>
    container.names().some((name) => isOneOf(pattern, [name, name.replace(/\/$/, ''), `${module}:${name}`])),
  );
}

function isDiagnosticId(id: string): boolean {
  analyzerSource ??= fs
    .readdirSync(ANALYZER, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => fs.readFileSync(path.join(ANALYZER, file), 'utf8'))
    .join('');
  return analyzerSource.includes(`'${id}'`);
}
