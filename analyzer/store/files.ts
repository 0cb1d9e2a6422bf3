/** Reading and writing the files that users name. A failure is an `InputError` that gives the file and the cause. */
import { rmSync } from 'node:fs';
import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../../model/diagnostic.ts';

type Content = string | Uint8Array | Iterable<string | Uint8Array>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EEXIST: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  ENOENT: 'there is no such file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is not a folder',
  EROFS: 'the file system is read-only',
};

let writes = 0;

/** `what` completes "Cannot read …". */
export async function readUserFile(file: string, what: string, fix?: string): Promise<Buffer> {
  try {
    return await readFile(file);
  } catch (error) {
    const message = `Cannot read ${what}: ${causeOf(error)}.`;
    throw new InputError({ id: 'unreadable-file', message, place: { file }, fix });
  }
}

/** Whatever happens, the file is whole afterwards: the old one or the new. Missing folders are made. */
export async function writeAtomically(file: string, data: Content): Promise<void> {
  try {
    const existing = await stat(file).catch(() => undefined);
    // A device or a pipe, such as /dev/stdout, must not be renamed over.
    if (existing && !existing.isFile()) await writeFile(file, data);
    else await replace(existing ? await realpath(file) : file, data, existing?.mode);
  } catch (error) {
    throw new InputError({ id: 'unwritable-file', message: `Cannot write: ${causeOf(error)}.`, place: { file } });
  }
}

async function replace(file: string, data: Content, mode: number | undefined): Promise<void> {
  const temporary = `${file}.${process.pid}-${writes++}.tmp`;
  const stopListening = (): void => {
    for (const signal of SIGNALS) process.off(signal, abandon);
  };
  const abandon = (signal: NodeJS.Signals): void => {
    stopListening();
    if (process.listenerCount(signal) > 0) return;
    rmSync(temporary, { force: true });
    process.kill(process.pid, signal);
  };
  await mkdir(dirname(file), { recursive: true });
  for (const signal of SIGNALS) process.on(signal, abandon);
  try {
    await writeFile(temporary, data, { mode });
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  } finally {
    stopListening();
  }
}

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
