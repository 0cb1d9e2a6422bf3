import { resolve } from 'node:path';
import { packageOf } from '../../../../model/names.ts';
import type { Failure } from '../../../hosted/build-time-jvm.ts';
import type { Program } from '../../../input/modules/program.ts';
import type { JavaType } from '../../../jvm/types.ts';

/**
 * Does `--link-at-build-time` cover a class, so that a class that it lacks fails the build? Without a value the option
 * covers everything when it is on the command line, and its own module when a JAR brings it.
 */
export function linksAtBuildTime(program: Program, className: string): boolean {
  const { options, workingDirectory } = program.request;
  const source = program.sourceOf(className);
  if (!source || source.kind === 'jdk') return true;
  return options.some(({ name, value, place }) => {
    if (name === 'LinkAtBuildTimePaths')
      return value.split(/[:;,]/).some((path) => resolve(workingDirectory, path) === source.path);
    if (name !== 'LinkAtBuildTime') return false;
    if (value === '') return place.entry === undefined || place.file === source.container.path;
    return value.split(',').some((scope) => scope === className || scope === packageOf(className));
  });
}

/** An initializer that fails for a missing class is deferred to run time, unless the class must link at build time. */
export function isDeferred(program: Program, type: JavaType, { exception }: Failure): boolean {
  return exception.type.name === 'java.lang.NoClassDefFoundError' && !linksAtBuildTime(program, type.name);
}
