import { createClassFiles } from '../../analyzer/graal/class-files.ts';
import { hostEnvironmentOf } from '../../analyzer/graal/plugins/initialization/host-environment.ts';
import { createBuildTimeJvm } from '../../analyzer/hosted/models/build-time.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { Hierarchy } from '../../analyzer/jvm/hierarchy.ts';
import { jdkHome } from '../support/cases.ts';

/** A built case's classes, and the interpreter on them with no profile to lean on. */
export async function openCase({ folder, args }, jdk = undefined) {
  const archives = createArchives();
  const warn = () => {};
  const request = await readRequest(args, { cwd: folder, env: {}, archives });
  const program = openProgram(request, { archives, warn, jdk: jdkHome(jdk) });
  const files = createClassFiles(program, warn);
  const jvmOn = (source = (name) => files.read(name)) => {
    const hierarchy = new Hierarchy(source);
    return createBuildTimeJvm(hierarchy, hostEnvironmentOf(program, hierarchy));
  };
  return { program, files, jvmOn };
}
