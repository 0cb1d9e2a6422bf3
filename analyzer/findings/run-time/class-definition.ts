/** An image holds no compiler and no interpreter, so it cannot make a class from bytes. */
import { flagOption } from '../../../model/request.ts';
import type { Rule } from '../inspection.ts';
import { callsTo, callText, failure } from '../lookups.ts';

const TARGETS = [
  'java.lang.ClassLoader#defineClass',
  'java.security.SecureClassLoader#defineClass',
  'java.lang.invoke.MethodHandles$Lookup#defineClass',
  'java.lang.invoke.MethodHandles$Lookup#defineHiddenClass',
  'java.lang.invoke.MethodHandles$Lookup#defineHiddenClassWithClassData',
  'java.lang.invoke.LambdaMetafactory#metafactory',
  'java.lang.invoke.LambdaMetafactory#altMetafactory',
  'jdk.internal.misc.Unsafe#defineClass',
];

const FACTORY = 'javax.xml.transform.TransformerFactory';

export const classDefinitions: Rule = (inspection) => {
  const { image, build } = inspection;
  // The builder can be given the bytes beforehand. A file that lists any is a gap in the prediction.
  const isPredefined = build.request.files.some(
    ({ format, place }) =>
      format === 'predefined-classes' &&
      image.gaps.some((gap) => gap.place?.file === place.file && gap.place?.entry === place.entry),
  );
  if (isPredefined || flagOption(build.request, 'RuntimeClassLoading')) return [];
  const direct = callsTo(inspection, TARGETS).map((call) =>
    failure(inspection, call, {
      id: 'runtime-class-definition',
      subject: `${call.method}`,
      message: `${callText(call)} will throw: an image cannot define a class at run time.`,
      fix: 'Generate the class before the build, or skip this code when ImageInfo.inImageCode() is true.',
    }),
  );
  return [...direct, ...stylesheets(inspection)];
};

/** The JDK's XSLT processor compiles a stylesheet to a class. Other processors interpret it. */
const stylesheets: Rule = (inspection) => {
  const { build, ownership, reachable } = inspection;
  const factory = reachable.get(FACTORY);
  if (!factory || build.discoveries.instancesOf(factory).some((type) => ownership.ofType(type) !== 'jdk')) return [];
  return callsTo(inspection, [`${FACTORY}#newTransformer(Ljavax`, `${FACTORY}#newTemplates`]).map((call) =>
    failure(inspection, call, {
      id: 'runtime-class-definition',
      subject: `${call.method}`,
      message: `${callText(call)} will throw: the JDK compiles a stylesheet to a class, which an image cannot define.`,
      fix: 'Use an XSLT processor that generates no classes, such as Saxon-HE.',
    }),
  );
};
