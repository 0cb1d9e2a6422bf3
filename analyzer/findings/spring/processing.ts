/** A Spring application runs in an image only from the code and the hints that its ahead-of-time processing generates. */

import { InputError } from '../../../model/diagnostic.ts';
import type { Finding } from '../../../model/finding.ts';
import { librarySources } from '../../graal/class-lists.ts';
import { decodeText } from '../../input/archive/text.ts';
import type { Source } from '../../input/modules/program.ts';
import { type Property, parseProperties } from '../../input/request/syntax/properties.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callsTo } from '../lookups.ts';
import { AOT_FACTORIES } from '../ownership.ts';
import { locate } from '../sites.ts';

const APPLICATION = 'org.springframework.boot.SpringApplication';
const REGISTRAR = 'org.springframework.aot.hint.RuntimeHintsRegistrar';
const INITIALIZER = '__ApplicationContextInitializer.class';

export function isAotProcessed({ build, ownership }: Inspection): boolean {
  return build.program.sources.some(
    ({ index, container }) =>
      ownership.ofSource(index) === 'own' && container.names().some((name) => name.endsWith(INITIALIZER)),
  );
}

export const missingAot: Rule = (inspection) => {
  const { build, ownership } = inspection;
  const starts = [`${APPLICATION}#run`, 'org.springframework.boot.builder.SpringApplicationBuilder#run'];
  const start = callsTo(inspection, starts).find(({ method }) => ownership.ofType(method.owner) === 'own');
  if (!start || isAotProcessed(inspection)) return [];
  return [
    {
      id: 'spring-no-aot',
      severity: 'error',
      subject: start.method.owner.name,
      message: "The image will not start: the paths hold no output of Spring's ahead-of-time processing.",
      fix: 'Build with `mvn -Pnative package`, or with the Gradle plugin org.graalvm.buildtools.native, and analyse that class path.',
      ...locate(build, start),
    },
  ];
};

export const missingRegistrars: Rule = ({ build: { program } }) =>
  librarySources(program).flatMap((source) => {
    const { value = '', place } = registrarsIn(source) ?? {};
    return (
      value
        .split(',')
        .map((name) => name.trim())
        // Spring also takes a member class written with a dot.
        .filter(
          (name) => name !== '' && !program.sourceOf(name) && !program.sourceOf(name.replace(/\.(?=[^.]*$)/, '$$')),
        )
        .map(
          (name): Finding => ({
            id: 'spring-missing-registrar',
            severity: 'warning',
            subject: name,
            message: `The hint registrar ${name} is not found on the class path or module path, so none of its hints are in the image.`,
            fix: 'Correct the name, or remove it.',
            place,
          }),
        )
    );
  });

function registrarsIn({ container }: Source): Property | undefined {
  const bytes = container.read(AOT_FACTORIES);
  try {
    return bytes && parseProperties(decodeText(bytes), { file: container.path, entry: AOT_FACTORIES }).get(REGISTRAR);
  } catch (error) {
    // The builder never reads the file, so a fault in it must not stop the analysis.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
