/** Resource bundles from the program's paths. The JDK's own, and the fallback to the default locale, are not modelled. */
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { construct, invoke } from '../dispatch.ts';
import type { JavaValue } from '../values.ts';
import { interpret } from './interpret.ts';
import { elements, type Model, type Models, object, text } from './model.ts';

const CONTROL = 'java.util.ResourceBundle$Control';

const getBundle: Model<BuildTimeJvm> = (jvm, [name, ...rest]) => {
  if (jvm.isCalledByJdk) return undefined;
  const given = (className: string): JavaValue | undefined =>
    rest.find((argument) => object(argument).type.isSubtypeOf(jvm.type(className)));
  const locale = given('java.util.Locale') ?? invoke(jvm, 'java.util.Locale#getDefault()Ljava/util/Locale;');
  const loader = given('java.lang.ClassLoader') ?? invoke(jvm, 'java.lang.ClassLoader#getSystemClassLoader');
  const control = given(CONTROL) ?? construct(jvm, jvm.type(CONTROL), '()V');
  const ask = (method: string, ...args: JavaValue[]): JavaValue =>
    invoke(jvm, `${CONTROL}#${method}`, control, name, ...args);
  const listed = (list: JavaValue): JavaValue[] => [
    ...elements(invoke(jvm, 'java.util.List#toArray()[Ljava/lang/Object;', list)),
  ];

  const formats = listed(ask('getFormats'));
  let parent: JavaValue = null;
  for (const candidate of listed(ask('getCandidateLocales', locale)).reverse()) {
    const bundle = formats.reduce((found, format) => found ?? ask('newBundle', candidate, format, loader, 0), null);
    if (bundle === null) continue;
    for (const [field, value] of Object.entries({ name, parent, locale: candidate }))
      jvm.set(object(bundle), field, value);
    parent = bundle;
  }
  return parent ?? jvm.raise('java.util.MissingResourceException', text(name));
};

const newBundle: Model<BuildTimeJvm> = (jvm, [control, baseName, locale, format, loader]) => {
  const name = text(invoke(jvm, `${CONTROL}#toBundleName`, control, baseName, locale));
  if (format === 'java.class') {
    const type = jvm.hierarchy.find(name);
    return type?.isSubtypeOf(jvm.type('java.util.ResourceBundle')) ? construct(jvm, type, '()V') : null;
  }
  const file = `${name.replaceAll('.', '/')}.properties`;
  const stream = invoke(jvm, 'java.lang.ClassLoader#getResourceAsStream', loader, file);
  if (stream === null) return null;
  const decoding = '(Ljava/io/InputStream;Ljava/lang/String;)V';
  const reader = construct(jvm, jvm.type('java.io.InputStreamReader'), decoding, [stream, 'UTF-8']);
  return construct(jvm, jvm.type('java.util.PropertyResourceBundle'), '(Ljava/io/Reader;)V', [reader]);
};

export const BUNDLES: Models<BuildTimeJvm> = {
  'java.util.ResourceBundle': {
    getBundle,
    '<init> containsKey getBaseBundleName getLocale getObject getString handleKeySet keySet setParent': interpret,
  },
  [CONTROL]: { newBundle },
};
