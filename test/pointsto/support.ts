import { passesFor } from '../../analyzer/graal/passes/passes.ts';
import { createFieldHandles } from '../../analyzer/graal/plugins/dynamic/field-handles.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { unlessMalformed } from '../../analyzer/input/classfile/byte-reader.ts';
import { ClassFile } from '../../analyzer/input/classfile/class-file.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { Hierarchy } from '../../analyzer/jvm/hierarchy.ts';
import { createEngine } from '../../analyzer/pointsto/fixed-point.ts';
import { classFileOf } from '../../model/names.ts';
import { jdkHome } from '../support/cases.ts';

/** The engine alone, with no base image and none of the JDK's code, which keeps each run short. */
export async function bareEngine(built) {
  const archives = createArchives();
  const request = await readRequest(built.args, { cwd: built.folder, env: {}, archives });
  const program = openProgram(request, { archives, jdk: jdkHome(), warn: () => {} });
  const bytesOf = (name) => program.sourceOf(name)?.container.read(classFileOf(name));

  function hierarchyWith(replaced = {}) {
    return new Hierarchy((name) => {
      const bytes = replaced[name] ?? bytesOf(name);
      const file = bytes && unlessMalformed(() => new ClassFile(bytes));
      return file?.name === name ? file : undefined;
    });
  }

  function solve(hierarchy, roots, { disabled = [], listeners = [] } = {}) {
    const handles = createFieldHandles(hierarchy, !disabled.includes('var-handle-access'));
    const listener = {
      start: () => roots.map((method) => ({ kind: 'invoked', method, reason: {} })),
      replacementOf: ({ owner, returnType }) =>
        owner.name.includes('.') ? (body) => body.returns(body.anyValue(returnType)) : undefined,
    };
    const passes = passesFor(request, handles, disabled);
    return createEngine(hierarchy, { passes, onMalformed: () => {} }).solve([listener, handles.listener, ...listeners]);
  }

  return { program, bytesOf, hierarchyWith, solve };
}
