/** The dynamic accesses of one run on the JVM, and which of them an image would not serve. */
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import { mergedMetadata } from '../../analyzer/findings/merged-metadata.ts';
import type { FixPlan } from '../../analyzer/fix.ts';
import { isIncluded } from '../../model/resource.ts';
import type { BuiltCase } from '../build-case.ts';
import { cachedFolder } from '../cache.ts';
import { jdkHome } from '../jdks.ts';
import { runOnJvm } from './outcome.ts';

export interface Access {
  /** As Tracer.java names them: `class`, `list`, `lookup`, `method`, `resource` and so on. */
  readonly kind: string;
  /** A class, a resource, a bundle, or the interfaces of a proxy. */
  readonly name: string;
  readonly member: string;
  /** The call site, then its callers. */
  readonly stack: readonly string[];
}

const TRACER = path.join(import.meta.dirname, 'Tracer.java');

/** Runs the program with the tracer, once for each version of the two. Returns the tracer's rows. */
export async function recordTrace(program: BuiltCase): Promise<string> {
  const source = fs.readFileSync(TRACER, 'utf8');
  const tracer = await cachedFolder('tracer', source, async (cwd) => {
    fs.writeFileSync(path.join(cwd, 'manifest'), 'Premain-Class: Tracer\n');
    await $({ cwd })`${jdkHome()}/bin/javac -d classes ${TRACER}`;
    await $({ cwd })`${jdkHome()}/bin/jar --create --file tracer.jar --manifest manifest -C classes .`;
  });
  const folder = await cachedFolder(`${program.name}-trace`, program.folder + source, async (draft) => {
    await runOnJvm(program, `-javaagent:${tracer}/tracer.jar=${draft}/trace.tsv`);
  });
  return fs.readFileSync(path.join(folder, 'trace.tsv'), 'utf8');
}

export function parseTrace(rows: string): Access[] {
  return rows
    .split('\n')
    .filter(Boolean)
    .map((row) => {
      const [kind, name, member, site, callers] = row.split('\t');
      return { kind, name, member, stack: [site, ...callers.split(' ').filter(Boolean)] };
    });
}

export function formatAccess({ kind, name, member }: Access): string {
  return `${kind} ${name}${member && `#${member}`}`.trim();
}

/** Each once. Some do no harm: the program may have a fallback, or need nothing of what it lists. */
export function unservedAccesses({ after: image, cured }: FixPlan, trace: readonly Access[]): Access[] {
  const registered = new Set(image.registrations.map(({ access, type, member = '' }) => `${access} ${type}#${member}`));
  const resources = new Set(image.resources.filter(isIncluded).map(({ name }) => name));
  const { reflection } = mergedMetadata(cured);
  const isReflected = (name: string, member = ''): boolean => registered.has(`reflection ${name}#${member}`);

  function isServed({ kind, name, member }: Access): boolean {
    switch (kind) {
      case 'class':
      case 'list':
        return isReflected(name);
      case 'lookup':
        return isReflected(name) || isReflected(name, member);
      case 'constructor':
      case 'method':
      case 'field':
        return isReflected(name, member);
      case 'allocate':
        return reflection.some(({ type, unsafeAllocated }) => type === name && unsafeAllocated);
      case 'resource':
        return resources.has(name.replace(/\/$/, ''));
      case 'bundle':
        return isReflected(name) || resources.has(`${name.replaceAll('.', '/')}.properties`);
      default:
        return registered.has(`${kind} ${name}#`);
    }
  }
  const unserved = trace.filter((access) => !isServed(access));
  return [...new Map(unserved.map((access) => [formatAccess(access), access])).values()];
}
