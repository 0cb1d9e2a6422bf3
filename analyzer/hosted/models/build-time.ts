import { ModelIndex } from '../../jvm/model-table.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { annotationModelOf } from './annotations.ts';
import { CLASSES, FOLDED_CLASSES } from './classes.ts';
import { MEMBERS } from './members.ts';
import type { Model } from './model.ts';
import { BOXING, NUMBERS } from './numbers.ts';
import { OBJECTS } from './objects.ts';
import { PLATFORM } from './platform.ts';
import { REFLECTION } from './reflection.ts';
import { FOLDED_STRINGS, STRINGS } from './strings.ts';
import { UNSAFE } from './unsafe.ts';

const JDK_MODELS = new ModelIndex<Model<BuildTimeJvm>>(
  OBJECTS,
  BOXING,
  NUMBERS,
  FOLDED_STRINGS,
  STRINGS,
  FOLDED_CLASSES,
  CLASSES,
  REFLECTION,
  MEMBERS,
  UNSAFE,
  PLATFORM,
);

/** What stands in for the JDK's methods in an initializer that runs at build time. */
export function hostedModelOf(method: JavaMethod): Model<BuildTimeJvm> | undefined {
  return JDK_MODELS.of(method) ?? annotationModelOf(method);
}
