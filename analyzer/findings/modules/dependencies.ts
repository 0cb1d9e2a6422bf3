/** The modules that the code of a module refers to. */

import { memoized } from '../../../model/collections.ts';
import { classFileOf } from '../../../model/names.ts';
import { classNamesOf } from '../../graal/class-lists.ts';
import { forEachReference } from '../../image/unreachable/references.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { ClassFile } from '../../input/classfile/class-file.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import type { ModuleSource } from '../../input/modules/program.ts';
import { lambdaSiteAt } from '../../ir/call-sites.ts';
import { Op } from '../../ir/instructions.ts';
import { irOf } from '../../ir/ir-of.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Inspection } from '../inspection.ts';

export interface Mention {
  /** A class, or `module-info`. */
  readonly user: string;
  readonly used: string;
}

export interface Dependencies {
  /** The modules that the reachable code of a module links to. */
  linkedBy(module: ModuleSource): ReadonlySet<string | undefined>;
  /** For each module that any class file of a module names, in code, a signature or an annotation, the first mention. */
  mentionedBy(module: ModuleSource): ReadonlyMap<string | undefined, Mention>;
}

const CLASS_IN_SIGNATURE = /L([^;<>:()[.]+\/[^;<>:()[.]+)[;<]/g;

export function createDependencies({ build, fixedPoint, reachable }: Inspection): Dependencies {
  const { sourceOf } = build.program;

  /** An initializer that the builder runs is not reachable, and needs its classes all the same. */
  const runs = (method: JavaMethod): boolean =>
    method.name === '<clinit>' || fixedPoint.discoveries.isReachable(method);

  function linksOf(type: JavaType): string[] {
    const names = [type.definition.superName ?? [], type.definition.interfaceNames].flat();
    for (const ir of type.methods.filter(runs).flatMap((method) => irOf(method) ?? [])) {
      const { pool } = ir.code.context;
      forEachReference(ir, (index) => {
        const name = pool.className(pool.tagAt(index) === Tag.Class ? index : pool.memberOwner(index));
        names.push(name.replaceAll('[]', ''));
      });
      for (let value = 0; value < ir.valueCount; value++) {
        if (ir.op(value) === Op.Lambda) names.push(...lambdaSiteAt(ir.code.context, ir.immediate(value)).interfaces);
      }
    }
    return names;
  }

  function namesIn(bytes: Buffer): string[] {
    const { pool } = new ClassFile(bytes);
    const signatures = pool.indicesOf(Tag.Utf8).flatMap((index) => [...pool.text(index).matchAll(CLASS_IN_SIGNATURE)]);
    return [
      ...pool.indicesOf(Tag.Class).map((index) => pool.className(index).replaceAll('[]', '')),
      ...signatures.map(([, name]) => name.replaceAll('/', '.')),
    ];
  }

  return {
    linkedBy: memoized((module: ModuleSource) => {
      const types = classNamesOf(module).flatMap((name) => reachable.get(name) ?? []);
      const names = new Set(types.flatMap((type) => unlessMalformed(() => linksOf(type)) ?? []));
      return new Set([...names].map((name) => sourceOf(name)?.module));
    }),
    mentionedBy: memoized((module: ModuleSource) => {
      const mentions = new Map<string | undefined, Mention>();
      for (const user of [...classNamesOf(module).sort(), 'module-info']) {
        const bytes = module.container.read(classFileOf(user));
        for (const used of (bytes && unlessMalformed(() => namesIn(bytes))) ?? []) {
          const target = sourceOf(used)?.module;
          if (!mentions.has(target)) mentions.set(target, { user, used });
        }
      }
      return mentions;
    }),
  };
}
