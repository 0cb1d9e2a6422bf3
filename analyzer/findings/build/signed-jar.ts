/**
 * A `type` entry lets the program ask a class for its signers, so GraalVM 25 stores the certificates of a signed JAR in
 * the image. It does so after its analysis, and then stops at the first object of a class that the analysis has not seen.
 */
import { memoized } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import type { Source } from '../../input/modules/program.ts';
import type { Rule } from '../inspection.ts';
import { curedByMetadata } from '../lookups.ts';

const SIGNATURE_BLOCK = /^META-INF\/[^/]+\.(RSA|DSA|EC)$/i;
const CERTIFICATE_CONTENTS = ['sun.security.x509.X509CertInfo', 'sun.security.x509.SubjectKeyIdentifierExtension'];
/** With the parser of certificates, the analysis sees all that one can hold. */
const PARSER = {
  type: 'java.security.cert.CertificateFactory',
  methods: [
    { name: 'getInstance', parameterTypes: ['java.lang.String'] },
    { name: 'generateCertificate', parameterTypes: ['java.io.InputStream'] },
  ],
};

export const signedJars: Rule = ({ build: { program, request, discoveries }, reachable }) => {
  const isInstantiated = (name: string): boolean => {
    const type = reachable.get(name);
    return type !== undefined && discoveries.isInstantiated(type);
  };
  if (!request.release.storesSigners || CERTIFICATE_CONTENTS.every(isInstantiated)) return [];
  // The loader of the module path does not verify signatures.
  const isSigned = memoized(
    ({ kind, container }: Source) =>
      kind === 'class-path' && container.names().some((name) => SIGNATURE_BLOCK.test(name)),
  );
  return request.metadata.reflection.flatMap(({ type, complete, flags, condition }): Finding[] => {
    if (type.kind !== 'named' || !(complete || flags.includes('allSigners'))) return [];
    const source = reachable.has(type.name) && reachable.has(condition ?? type.name) && program.sourceOf(type.name);
    if (!source || !isSigned(source)) return [];
    return [
      {
        id: 'signed-jar',
        severity: 'error',
        subject: source.name,
        message: `The build will fail: ${type.name} is registered for reflection, and the builder cannot store the certificates that sign ${source.name}.`,
        neededBy: `The signature of ${source.name}`,
        ...curedByMetadata({ reflection: [PARSER] }),
        place: { file: source.container.path },
      },
    ];
  });
};
