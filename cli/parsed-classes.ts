import type { ParsedClasses } from '../analyzer/graal/class-files.ts';

/** Shared by all analyses of this process: those of `--watch`, `--cut`, `--without` and `fix`. */
export const parsedClasses: ParsedClasses = new Map();
