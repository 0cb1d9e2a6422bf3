/**
 * The builder registers the services of the providers that are installed while it runs, and verifies those providers for
 * `javax.crypto`. One that the program makes at run time has had neither, and no metadata can verify it.
 */
import type { Finding } from '../../../model/finding.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { type Call, callsTo, failure, lookupsAt } from '../lookups.ts';
import { Instance } from '../values/value.ts';

const PROVIDER = 'java.security.Provider';
const INSTALLING = ['java.security.Security#addProvider', 'java.security.Security#insertProviderAt'];
/** These refuse a provider that is not verified. */
const VERIFYING = [
  'Cipher',
  'ExemptionMechanism',
  'KEM',
  'KeyAgreement',
  'KeyGenerator',
  'Mac',
  'SecretKeyFactory',
].map((engine) => `javax.crypto.${engine}#getInstance`);

export const unregisteredProviders: Rule = (inspection) => {
  const { reachable, fixedPoint, ownership, builder } = inspection;
  const provider = reachable.get(PROVIDER);
  // A Feature can install a provider only if its class is initialized at build time.
  const late = (provider ? fixedPoint.discoveries.instancesOf(provider) : []).filter(
    (type) => ownership.ofType(type) !== 'jdk' && builder.initialization.timeOf(type) !== 'build',
  );
  if (late.length === 0) return [];

  const naming = callsTo(inspection, VERIFYING).filter(({ target }) => target.arity > 1);
  const isNamedByUser = naming.some(({ method }) => ownership.ofType(method.owner) === 'own');
  return [...callsTo(inspection, INSTALLING), ...naming].flatMap((call) =>
    providersAt(inspection, call, late).map((type): Finding => {
      const finding = failure(inspection, call, {
        id: 'unregistered-security-provider',
        subject: type.name,
        message: `The security provider ${type.name} is made at run time, and must be registered at build time: javax.crypto refuses it, and the classes of its algorithms are not in the image.`,
        fix: [
          'Install it while the image is built, in a Feature that --features names:',
          `public void afterRegistration(AfterRegistrationAccess access) { Security.addProvider(new ${type.name}()); }`,
          'Add --initialize-at-build-time for its classes, and ask for it by name. `preimage check` then names those that it needs.',
        ].join('\n'),
      });
      return isNamedByUser ? finding : { ...finding, certainty: 'may-fail' };
    }),
  );
};

function providersAt(inspection: Inspection, call: Call, candidates: readonly JavaType[]): readonly JavaType[] {
  const index = call.target.argumentTypes.indexOf('Ljava/security/Provider;');
  if (index < 0) return [];
  const given = lookupsAt(inspection, call, [index]).map(({ values }) => values[0]);
  return candidates.filter((type) =>
    given.some((each) => (each instanceof Instance ? each.type === type : each !== null)),
  );
}
