/** `java.util.logging`. What is logged during a build leaves nothing in the image, but levels and loggers do. */
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { construct, invoke } from '../dispatch.ts';
import { JavaObject } from '../values.ts';
import { type Model, type Models, NOTHING, object, text } from './model.ts';

/** The levels that a logger with the default configuration drops. */
const QUIET_LEVELS = ['CONFIG', 'FINE', 'FINER', 'FINEST', 'ALL'];

/** The manager that a system property puts in place of the JDK's. */
function customManager(jvm: BuildTimeJvm): JavaObject | undefined {
  const name = jvm.properties.get('java.util.logging.manager');
  const type = name ? jvm.hierarchy.find(name) : undefined;
  return type && jvm.canonical(`manager ${name}`, () => object(construct(jvm, type, '()V')));
}

const getLogger: Model<BuildTimeJvm> = (jvm, [name]) => {
  const manager = customManager(jvm);
  const logger = manager && invoke(jvm, 'java.util.logging.LogManager#getLogger', manager, name);
  return logger ?? jvm.makeOpaque('java.util.logging.Logger');
};

/** Knows the JDK's own levels, by name or by number. */
const parseLevel: Model<BuildTimeJvm> = (jvm, [name], { owner }) =>
  jvm
    .staticsOf(owner)
    .slots.filter((value) => value instanceof JavaObject && value.type === owner)
    .find((level) => ['name', 'value'].some((field) => String(jvm.get(object(level), field)) === text(name)));

export const LOGGING: Models<BuildTimeJvm> = {
  'java.util.logging.Level': { parse: parseLevel },
  'java.util.logging.Level$KnownLevel': { add: NOTHING },
  'java.util.logging.LogManager': { getLogManager: customManager },
  'java.util.logging.Logger': {
    getLogger,
    '<init>(Ljava/lang/String;Ljava/lang/String;)': (jvm, [logger, name]) => {
      jvm.set(object(logger), 'name', name);
      return null;
    },
    getName: (jvm, [logger]) => (object(logger).opaque ? jvm.someString() : jvm.get(object(logger), 'name')),
    isLoggable: (_, [, level]) => Number(!QUIET_LEVELS.includes(object(level).origin?.name ?? '')),
    'setLevel log logp config fine finer finest info warning severe': NOTHING,
  },
};
