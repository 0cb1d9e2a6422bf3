/** What the builder's compiler makes of the JDK's methods while it simulates an initializer. */
import { ModelIndex } from '../../jvm/model-table.ts';
import { Stuck } from '../signals.ts';
import { FOLDED_CLASSES } from './classes.ts';
import { MEMBERS } from './members.ts';
import { classOf, type Model, type Models, number, object, returning } from './model.ts';
import { BOXING, NUMBERS } from './numbers.ts';
import { copyArray, identityHash, OBJECTS } from './objects.ts';
import { FOLDED_STRINGS } from './strings.ts';

const refuse: Model = (_machine, _args, method) => {
  throw new Stuck(`it calls ${method}`);
};

/** Only between arrays that the initializer made, and only from and to a position that exists. */
const copyOwnArray: Model = (machine, args, method) => {
  const isOwn = (at: number): boolean =>
    object(args[at]).allocator === machine.journal && number(args[at + 1]) < object(args[at]).slots.length;
  return (isOwn(0) && isOwn(2) ? copyArray : refuse)(machine, args, method);
};

/** An enum constant caches its hash. The JDK's have done so while the builder ran. */
const hashEnum: Model = (machine, args, method) =>
  machine.isJdk(object(args[0]).type) ? identityHash(machine, args, method) : undefined;

/** The builder's own constructor only fills in fields. */
const replacedConstructor: Model = (_, [self]) => {
  object(self).opaque = true;
  return null;
};

const defaultCharset: Model = (machine) => {
  const field = machine.type('java.nio.charset.StandardCharsets').field('UTF_8');
  return field && machine.getStatic(field);
};

const IN_THE_IMAGE: Models = {
  'java.lang.Class': {
    getTypeName: (machine, args, method) =>
      classOf(args[0]).component ? refuse(machine, args, method) : classOf(args[0]).name,
    getModule: (machine) => machine.makeOpaque('java.lang.Module'),
  },
  'java.lang.ClassValue': { '<init>': replacedConstructor },
  'java.lang.Enum': { hashCode: hashEnum },
  'java.nio.charset.Charset': { defaultCharset },
  'java.lang.System': { arraycopy: copyOwnArray },
  'java.lang.invoke.MethodHandles$Lookup': { findStaticVarHandle: refuse },
  'org.graalvm.nativeimage.ImageInfo': {
    'inImageCode inImageRuntimeCode': returning(1),
    inImageBuildtimeCode: returning(0),
  },
};

/** Replaced by the builder's own code, or compiled to machine operations that the simulation does not evaluate. */
const REFUSED: Models = {
  'java.lang.Class': { '*': refuse },
  'java.lang.Math': { 'addExact subtractExact multiplyExact incrementExact decrementExact negateExact': refuse },
  'java.lang.ref.Reference': { '<init>': refuse },
  'jdk.internal.misc.Unsafe': { 'allocateUninitializedArray storeFence loadFence fullFence': refuse },
  'java.lang.StringLatin1': { 'inflate compareTo indexOf([B[B)I indexOf([BI[BII)I': refuse },
  'java.lang.StringUTF16': { 'compress getChar putChar': refuse },
  'java.lang.StringCoding': { 'countPositives implEncodeISOArray implEncodeAsciiArray': refuse },
  'jdk.internal.util.ArraysSupport': { 'vectorizedMismatch vectorizedHashCode': refuse },
};

export const SIMULATED_MODELS = new ModelIndex<Model>(
  IN_THE_IMAGE,
  OBJECTS,
  BOXING,
  NUMBERS,
  FOLDED_STRINGS,
  FOLDED_CLASSES,
  MEMBERS,
  REFUSED,
);
