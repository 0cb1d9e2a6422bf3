/** The `jrt:` file system reads the JDK's own classes. An image has it only on request, and then needs a JDK to read. */
import { flagOption } from '../../../model/request.ts';
import type { Rule } from '../inspection.ts';
import { callText, curedByOption, failure, lookupsOf } from '../lookups.ts';
import { setsJavaHome } from './java-home.ts';

const OPTION = '-H:+AllowJRTFileSystem';
const BY_URI = [
  'java.nio.file.FileSystems#getFileSystem',
  'java.nio.file.FileSystems#newFileSystem(Ljava/net/URI;',
  'java.nio.file.Path#of(Ljava/net/URI;',
  'java.nio.file.Paths#get(Ljava/net/URI;',
];

export const disabledFileSystems: Rule = (inspection) => {
  const lookups = lookupsOf(inspection, BY_URI, [0]).filter(
    ({ values: [uri] }) => typeof uri === 'string' && /^jrt:/i.test(uri),
  );
  if (lookups.length === 0) return [];
  const isAllowed = flagOption(inspection.build.request, 'AllowJRTFileSystem');
  if (isAllowed && setsJavaHome(inspection)) return [];

  return lookups.map(({ call, origin }) => {
    if (isAllowed) {
      const message = `${callText(call)} may throw: the jrt file system reads the JDK at java.home, which an executable does not set.`;
      const fix = 'Start the executable with -Djava.home=PATH, on a machine that has a JDK there.';
      return {
        ...failure(inspection, origin, { id: 'needs-java-home', subject: 'jrt', message, fix }),
        certainty: 'may-fail',
      };
    }
    // A library mostly probes for it and goes on without. The option would turn that into a need for a JDK.
    const isOwn = inspection.ownership.ofType(origin.method.owner) === 'own';
    return failure(inspection, origin, {
      id: 'disabled-file-system',
      subject: 'jrt',
      message: `${callText(call)} will throw: the jrt file system is not in the image.`,
      ...(isOwn ? curedByOption(OPTION) : { fix: `If the program needs it, add ${OPTION}.` }),
    });
  });
};
