import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesInMemory } from '../../analyzer/input/archive/bytes.ts';
import { openZip } from '../../analyzer/input/archive/zip.ts';
import { LIMITS } from '../../model/limits.ts';
import { runJdkTools } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { contentsOf, damaged, faultsOf } from './support.ts';
import { type ZipOptions, zipOf } from './zip-writer.ts';

const FILES = { 'a/B.class': 'code '.repeat(100), 'données/日本語.txt': 'é', empty: '' };
const SCRIPT = Buffer.from('#!/bin/sh\nexec java -jar "$0" "$@"\n');
const SHAPES: [string, Buffer][] = [
  ['deflated entries', zipOf(FILES)],
  ['stored entries', zipOf(FILES, { stored: true })],
  ['ZIP64', zipOf(FILES, { zip64: true })],
  ['a launch script', Buffer.concat([SCRIPT, zipOf(FILES)])],
  ['a comment that looks like the end record', zipOf(FILES, { comment: `PK\x05\x06${'\0'.repeat(18)} and more` })],
  ['long local headers', zipOf(FILES, { localPadding: 400 })],
  ['bytes after its end', Buffer.concat([zipOf(FILES), Buffer.alloc(100)])],
];

const open = (bytes: Buffer) => openZip(bytesInMemory(bytes), '/a.jar');
const messagesOf = (bytes: Buffer) => faultsOf(() => contentsOf(open(bytes))).map(({ message }) => message);

describe('a sound archive', () => {
  test.for(SHAPES)('is read with %s', ([, bytes]) => {
    expect(contentsOf(open(bytes))).toEqual(FILES);
  });

  test('is read with both ZIP64 and a launch script', () => {
    expect(contentsOf(open(Buffer.concat([SCRIPT, zipOf(FILES, { zip64: true })])))).toEqual(FILES);
  });

  test('is one to `jar` as well, and what `jar` writes is read', async () => {
    const written = Object.fromEntries(SHAPES.map(([, bytes], index) => [`${index}.jar`, bytes]));
    const sources = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`in/${name}`, text]));
    const folder = temporaryFolder({ ...written, ...sources });
    const validations = Object.keys(written).map((file) => ['jar', '--extract', '--file', file, '--dir', 'out']);
    await runJdkTools(
      [...validations, ['jar', '--create', '--no-manifest', '--file', 'real.jar', '-C', 'in', '.']],
      folder,
    );

    const real = open(fs.readFileSync(path.join(folder, 'real.jar')));
    expect(contentsOf(real)).toStrictEqual({ ...FILES, 'a/': undefined, 'données/': undefined });
    expect(real.sizeOf('a/B.class')).toBe(500);
    expect([real.has('a/'), real.has('a'), real.has('A/B.class'), real.read('none')]).toEqual([
      true,
      false,
      false,
      undefined,
    ]);
  });

  test('may have no entry, or names in Latin-1', () => {
    expect(open(zipOf({})).names()).toEqual([]);
    expect(open(zipOf({ 'café.txt': '' }, { nameEncoding: 'latin1' })).names()).toEqual(['café.txt']);
  });

  test('gives back whatever was put in', () => {
    const files = fc.dictionary(
      fc.string({ unit: 'grapheme' }).map((name) => `${name.replaceAll('\ufffd', '')}.x`),
      fc.string(),
    );
    const options = fc.record({
      stored: fc.boolean(),
      zip64: fc.boolean(),
      localPadding: fc.nat(200),
      comment: fc.string(),
    });
    const property = fc.property(files, options, fc.string(), (content, shape, prefix) => {
      expect(contentsOf(open(Buffer.concat([Buffer.from(prefix), zipOf(content, shape)])))).toEqual(content);
    });
    fc.assert(property, fuzz(100));
  });
});

describe('a bad archive', () => {
  test.for<[string | Buffer, string]>([
    ['', 'a.jar is empty, and so not a JAR'],
    [zipOf(FILES).subarray(0, 150), 'a.jar is truncated or damaged: its ZIP directory is missing'],
    ['<!DOCTYPE html><title>404</title>', 'a.jar is an HTML or XML document, not a JAR'],
    ['version https://git-lfs.github.com/spec/v1\n', 'a.jar is a Git LFS pointer, not a JAR: run `git lfs pull`'],
    ['plain text', 'a.jar is not a JAR: it has no ZIP directory'],
  ])('is refused with its cause (%#)', ([content, message]) => {
    expect(faultsOf(() => open(Buffer.from(content)))).toMatchObject([{ message, place: { file: '/a.jar' } }]);
  });

  test('is not mistaken for the stored archive in it, when it is cut short', () => {
    const outer = zipOf({ 'lib/inner.jar': zipOf(FILES), 'lib/last.txt': 'x'.repeat(200) }, { stored: true });
    expect(messagesOf(outer.subarray(0, -200))).toEqual([
      'a.jar is truncated or damaged: its ZIP directory is missing',
    ]);
  });

  test.for<[ZipOptions['declared'], string]>([
    [{ flags: 1 }, 'is encrypted'],
    [{ method: 12 }, "uses compression method 12, but a JAR's entries are stored or deflated"],
    [{ size: 10 }, 'cannot be decompressed: it holds more than the declared 10 bytes'],
    [{ size: 501 }, 'holds 500 bytes, but declares 501'],
    [{ size: LIMITS.entryBytes + 1 }, 'has 1073741825 bytes, and the limit for one file is 1073741824'],
    [{ size: LIMITS.ratioExemptBytes + 1 }, 'bytes, and the limit is 200 to 1'],
  ])('names the entry that declares %o', ([declared, message]) => {
    expect(faultsOf(() => open(zipOf(FILES, { declared })).read('a/B.class'))).toMatchObject([
      { message: expect.stringContaining(message), place: { file: '/a.jar', entry: 'a/B.class' } },
    ]);
  });

  test('gives a result or an error that names it, whatever the damage', () => {
    const property = fc.property(fc.oneof(...SHAPES.map(([, bytes]) => damaged(bytes))), (bytes) => {
      for (const { place } of faultsOf(() => contentsOf(open(bytes)))) expect(place?.file).toBe('/a.jar');
    });
    fc.assert(property, fuzz(2000));
  });
});
