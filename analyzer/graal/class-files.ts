import type { Warn } from '../../model/diagnostic.ts';
import { classFileOf } from '../../model/names.ts';
import type { Place } from '../../model/place.ts';
import { capitalized } from '../../model/wording.ts';
import { ClassFormatError } from '../input/classfile/byte-reader.ts';
import { ClassFile, NEWEST_RELEASE } from '../input/classfile/class-file.ts';
import type { Rename } from '../input/classfile/constant-pool.ts';
import type { Program, Source } from '../input/modules/program.ts';

/** The program's classes by name. One that cannot be used is reported, and then counts as missing. */
export interface ClassFiles {
  read(name: string, rename?: Rename): ClassFile | undefined;
  /** For a fault that shows only when a part of the class is decoded. */
  reportMalformed(className: string, part: string, error: ClassFormatError): void;
}

/** By name. A class file and the IR of its methods depend on its bytes alone, so any analysis that reads those may use them. */
export type ParsedClasses = Map<string, ClassFile>;

export function createClassFiles(program: Program, warn: Warn, parsed: ParsedClasses = new Map()): ClassFiles {
  const placeOf = (name: string): Place => ({ file: program.sourceOf(name)?.container.path, entry: classFileOf(name) });
  const newer = new Set<Source>();

  function reportMalformed(className: string, part: string, error: ClassFormatError): void {
    warn({
      id: 'corrupt-class',
      severity: 'warning',
      message: `${capitalized(part)} is left out, because it is corrupt: ${error.message}.`,
      place: placeOf(className),
      fix: 'Build or download the file again.',
    });
  }

  function checkRelease({ release }: ClassFile, source: Source): void {
    if (release <= NEWEST_RELEASE || newer.has(source)) return;
    newer.add(source);
    warn({
      id: 'newer-class-file',
      severity: 'warning',
      message: `Some classes are for a Java newer than ${NEWEST_RELEASE}. They are read as those of ${NEWEST_RELEASE}.`,
      place: { file: source.path },
    });
  }

  function parse(name: string, bytes: Buffer): ClassFile {
    const known = parsed.get(name);
    const file = known?.bytes.equals(bytes) ? known : new ClassFile(bytes);
    parsed.set(name, file);
    return file;
  }

  function read(name: string, rename?: Rename): ClassFile | undefined {
    const source = program.sourceOf(name);
    const bytes = source?.container.read(classFileOf(name));
    if (!source || !bytes) return undefined;
    try {
      const file = rename ? new ClassFile(bytes, rename) : parse(name, bytes);
      checkRelease(file, source);
      if (file.name === (rename?.(name) ?? name)) return file;
      const message = `The file holds the class ${file.name}, so it cannot be loaded as ${name}.`;
      warn({ id: 'misplaced-class', severity: 'warning', message, place: placeOf(name) });
    } catch (error) {
      if (!(error instanceof ClassFormatError)) throw error;
      reportMalformed(name, `the class ${name}`, error);
    }
    return undefined;
  }

  return { read, reportMalformed };
}
