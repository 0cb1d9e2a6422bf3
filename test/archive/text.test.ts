import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesInMemory } from '../../analyzer/input/archive/bytes.ts';
import { MANIFEST_NAME, readManifest } from '../../analyzer/input/archive/manifest.ts';
import { decodeText } from '../../analyzer/input/archive/text.ts';
import { openZip } from '../../analyzer/input/archive/zip.ts';
import { fuzz } from '../support/fuzz.ts';
import { zipOf } from './zip-writer.ts';

const ENCODINGS: [string, (text: string) => Buffer][] = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
];

const manifestOf = (bytes: Buffer) => readManifest(openZip(bytesInMemory(zipOf({ [MANIFEST_NAME]: bytes })), '/a.jar'));

test.for(ENCODINGS)('text is the same when saved as %s, with any line ending', ([, encode]) => {
  const text = 'Main-Class: café.Menü\nClass-Path: a.jar\n  b.jar\n';
  for (const ending of ['\n', '\r\n', '\r']) {
    const bytes = encode(text.replaceAll('\n', ending));
    expect(decodeText(bytes)).toBe(text);
    expect(manifestOf(bytes).get('Main-Class')?.value).toBe('café.Menü');
    expect(manifestOf(bytes).get('Class-Path')?.value).toBe('a.jar b.jar');
  }
});

test('any text survives UTF-8 and marked UTF-16', () => {
  const text = fc.string({ unit: 'grapheme' }).filter((each) => !/[\r\ufeff]/.test(each));
  const property = fc.property(text, fc.constantFrom(...ENCODINGS.slice(0, 4)), (each, [, encode]) => {
    expect(decodeText(encode(each))).toBe(each);
  });
  fc.assert(property, fuzz(200));
});

test('a Latin-1 byte in UTF-8 text spoils nothing', () => {
  const bytes = Buffer.concat([Buffer.from('\ufeff日本 é '), Buffer.from('Menü', 'latin1'), Buffer.from(' 😀')]);
  expect(decodeText(bytes)).toBe('日本 é Menü 😀');
});

test('a manifest is wrapped by bytes, even within a character', () => {
  const value = Buffer.from('Name: 日本');
  const wrapped = Buffer.concat([value.subarray(0, 8), Buffer.from('\r\n '), value.subarray(8)]);
  expect(manifestOf(wrapped).get('Name')?.value).toBe('日本');
});

test('a manifest has the attributes of its main section only, in any case and with their lines', () => {
  const manifest = manifestOf(
    Buffer.from('Manifest-Version: 1.0\r\nmain-class: a.B\r\n\r\nName: x\r\nMain-Class: c.D\r\n'),
  );
  expect(manifest.get('Main-Class')).toEqual({
    value: 'a.B',
    place: { file: '/a.jar', entry: MANIFEST_NAME, line: 2 },
  });
  expect(manifest.get('Name')).toBeUndefined();
});
