import { createArchives } from '../../analyzer/archive/archives.ts';
import { createClassFiles } from '../../analyzer/builder/class-files.ts';
import { surroundingsOf } from '../../analyzer/builder/initialization/surroundings.ts';
import { Host } from '../../analyzer/builder/interpreter/host.ts';
import { Linkage } from '../../analyzer/builder/interpreter/linkage.ts';
import { Hierarchy } from '../../analyzer/flow/hierarchy/hierarchy.ts';
import { openProgram } from '../../analyzer/modules/open-program.ts';
import { readRequest } from '../../analyzer/request/read-request.ts';
import { jdkHome } from '../support/cases.ts';

/** A built case's classes, and the interpreter on them with no profile to lean on. */
export async function openCase({ folder, args }, jdk = undefined) {
  const archives = createArchives();
  const warn = () => {};
  const request = await readRequest(args, { cwd: folder, env: {}, archives });
  const program = openProgram(request, { archives, warn, jdk: jdkHome(jdk) });
  const files = createClassFiles(program, warn);
  const hostOn = (source = (name) => files.read(name)) => {
    const hierarchy = new Hierarchy(source);
    return new Host(new Linkage(hierarchy), surroundingsOf(program, hierarchy));
  };
  return { program, files, hostOn };
}
