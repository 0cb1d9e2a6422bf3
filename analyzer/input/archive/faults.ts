import { basename } from 'node:path';
import { InputError } from '../../../model/diagnostic.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Place } from '../../../model/place.ts';

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
};

/** Runs a call of the file system, and turns its failure into an error that names the file. */
export function accessing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError({
      id: code === 'ENOENT' ? 'missing-file' : 'unreadable-file',
      message: about({ file }, `cannot be read: ${SYSTEM_ERRORS[code] ?? message}`),
      place: { file },
    });
  }
}

export function corruptArchive(place: Place, fault: string): InputError {
  const message = about(place, fault);
  return new InputError({ id: 'corrupt-archive', message, place, fix: 'Download or build the file again.' });
}

export function limitExceeded(place: Place, fault: string): InputError {
  return new InputError({ id: 'limit-exceeded', message: about(place, fault), place });
}

/** Makes a sentence of a fault such as "is not a JAR". */
function about({ file = 'it', entry }: Place, fault: string): string {
  return `${entry ?? basename(file)} ${fault}`;
}

/** Refuses a file by the sizes that it declares, before any memory is spent on it. */
export function checkEntrySize(place: Place, size: number, compressedSize = size): void {
  if (size > LIMITS.entryBytes) {
    throw limitExceeded(place, `has ${size} bytes, and the limit for one file is ${LIMITS.entryBytes}`);
  }
  if (size > LIMITS.ratioExemptBytes && size > compressedSize * LIMITS.compressionRatio) {
    const limit = `the limit is ${LIMITS.compressionRatio} to 1`;
    throw limitExceeded(place, `expands from ${compressedSize} to ${size} bytes, and ${limit}`);
  }
}
