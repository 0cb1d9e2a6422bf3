import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { BuildTimeJvm } from '../build-time-jvm.ts';
import type { HostEnvironment } from '../environment.ts';
import { Linkage } from '../linkage.ts';
import { ANNOTATIONS } from './annotations.ts';
import { BUNDLES } from './bundles.ts';
import { CLASS_PATH } from './class-path.ts';
import { CLASSES, FOLDED_CLASSES } from './classes.ts';
import { LOGGING } from './logging.ts';
import { MEMBERS } from './members.ts';
import { BIG_NUMBERS, BOXING, NUMBERS } from './numbers.ts';
import { OBJECTS } from './objects.ts';
import { PLATFORM } from './platform.ts';
import { REFLECTION } from './reflection.ts';
import { SIGNATURES } from './signatures.ts';
import { FOLDED_STRINGS, STRINGS } from './strings.ts';
import { UNSAFE } from './unsafe.ts';

const JDK_MODELS = [
  OBJECTS,
  BOXING,
  NUMBERS,
  BIG_NUMBERS,
  FOLDED_STRINGS,
  STRINGS,
  FOLDED_CLASSES,
  CLASSES,
  CLASS_PATH,
  BUNDLES,
  REFLECTION,
  MEMBERS,
  SIGNATURES,
  ANNOTATIONS,
  UNSAFE,
  PLATFORM,
  LOGGING,
];

/** A build-time JVM with the models of the JDK's methods. */
export function createBuildTimeJvm(hierarchy: Hierarchy, environment: HostEnvironment): BuildTimeJvm {
  return new BuildTimeJvm(new Linkage(hierarchy), environment, JDK_MODELS);
}
