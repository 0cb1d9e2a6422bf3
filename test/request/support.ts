import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { type RequestOptions, readRequest } from '../../analyzer/input/request/read-request.ts';
import { type Diagnostic, InputError } from '../../model/diagnostic.ts';
import { formatPlace, type Place } from '../../model/place.ts';
import type { BuildRequest } from '../../model/request.ts';
import { temporaryFolder } from '../support/temporary.ts';

/** A value that is itself a tree becomes a ZIP file. */
export interface Tree {
  readonly [name: string]: string | Buffer | Tree;
}

export const CONFIG = 'META-INF/native-image/g/a';

export const manifest = (...lines: string[]) => ({ 'META-INF/MANIFEST.MF': `${lines.join('\r\n')}\r\n` });
export const properties = (text: string) => ({ [`${CONFIG}/native-image.properties`]: text });
export const reflecting = (name: string) => JSON.stringify({ reflection: [{ type: name }] });

async function filesOf(tree: Tree) {
  const bytesOf = (content: Tree[string]) =>
    typeof content === 'string' || Buffer.isBuffer(content) ? Buffer.from(content) : zip(content);
  return Promise.all(Object.entries(tree).map(async ([name, content]) => [name, await bytesOf(content)] as const));
}

async function zip(tree: Tree): Promise<Buffer> {
  const file = new ZipFile();
  for (const [name, bytes] of await filesOf(tree)) file.addBuffer(bytes, name);
  file.end();
  return buffer(file.outputStream);
}

/** A temporary folder, with ways to read builds in it. What they report has paths relative to it. */
export async function workspace(tree: Tree = {}) {
  const cwd = temporaryFolder(Object.fromEntries(await filesOf(tree)));
  const short = (text: string) => text.replaceAll(`${cwd}/`, '').replaceAll(cwd, '.');
  const at = (place?: Place) => (place ? short(formatPlace(place)) : '');
  const describe = ({ id, place, message, fix }: Diagnostic) =>
    short([`${id} at ${at(place)}: ${message}`, fix].filter(Boolean).join(' '));
  const read = (args: string | string[], options: RequestOptions = {}) =>
    readRequest(typeof args === 'string' ? args.split(' ').filter(Boolean) : args, { cwd, env: {}, ...options });
  return {
    cwd,
    at,
    read,
    paths: (entries: BuildRequest['classPath']) =>
      entries.map(({ path, inner }) => short(inner ? `${path}!/${inner}` : path)),
    warnings: (request: BuildRequest) => request.warnings.map(describe),
    findings: (request: BuildRequest) => request.findings.map((each) => `${each.severity} ${describe(each)}`),
    async faults(args: string | string[], options?: RequestOptions) {
      try {
        await read(args, options);
        return [];
      } catch (error) {
        if (error instanceof InputError) return error.faults.map(describe);
        throw error;
      }
    },
  };
}

export const optionsOf = ({ options }: BuildRequest) => options.map(({ name, value }) => `${name}=${value}`);

export const reflectedBy = ({ metadata }: BuildRequest) =>
  metadata.reflection.map(({ type }) => (type.kind === 'named' ? type.name : type.kind));

/** For comparing what was asked for, wherever it was written. */
export const withoutPlaces = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (key, inner) => (key === 'place' ? undefined : inner)));
