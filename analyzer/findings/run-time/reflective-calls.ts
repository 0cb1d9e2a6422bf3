/** The reflective methods of the JDK, each with the arguments that say what it reaches. */
import type { Scope } from '../../graal/plugins/dynamic/members.ts';
import type { MemberKind } from '../values/jdk-calls.ts';

export const CLASS = 'java.lang.Class';
const HANDLES = 'java.lang.invoke.MethodHandles$Lookup';
const UPDATER = 'java.util.concurrent.atomic.Atomic';

/** Each with the argument that is the name. */
export const CLASS_LOOKUPS: Readonly<Record<string, number>> = {
  [`${CLASS}#forName(Ljava/lang/String;`]: 0,
  [`${CLASS}#forName(Ljava/lang/Module;`]: 1,
  'java.lang.ClassLoader#loadClass(Ljava/lang/String;)': 1,
  [`${HANDLES}#findClass`]: 1,
};

export interface MemberLookup {
  readonly targets: readonly string[];
  readonly kind: MemberKind;
  readonly scopes: readonly Scope[];
  /** The class, then the name and the parameter types as far as the call takes them. */
  readonly indices: readonly number[];
  /** The call uses the member at once, where the others only find it. */
  readonly uses?: true;
}

export const ANY: readonly Scope[] = ['Declared', 'Public'];
const of = (owner: string, names: string): string[] => names.split(' ').map((name) => `${owner}#${name}`);

export const MEMBER_LOOKUPS: readonly MemberLookup[] = [
  { targets: of(CLASS, 'getMethod'), kind: 'method', scopes: ['Public'], indices: [0, 1, 2] },
  { targets: of(CLASS, 'getDeclaredMethod'), kind: 'method', scopes: ['Declared'], indices: [0, 1, 2] },
  { targets: of(CLASS, 'getConstructor'), kind: 'constructor', scopes: ['Public'], indices: [0, 1] },
  { targets: of(CLASS, 'getDeclaredConstructor'), kind: 'constructor', scopes: ['Declared'], indices: [0, 1] },
  { targets: of(CLASS, 'getField'), kind: 'field', scopes: ['Public'], indices: [0, 1] },
  { targets: of(CLASS, 'getDeclaredField'), kind: 'field', scopes: ['Declared'], indices: [0, 1] },
  {
    targets: of(HANDLES, 'findVirtual findStatic findSpecial'),
    kind: 'method',
    scopes: ANY,
    indices: [1, 2],
    uses: true,
  },
  { targets: of(HANDLES, 'findConstructor'), kind: 'constructor', scopes: ['Declared'], indices: [1], uses: true },
  {
    targets: of(HANDLES, 'findGetter findSetter findStaticGetter findStaticSetter findVarHandle findStaticVarHandle'),
    kind: 'field',
    scopes: ANY,
    indices: [1, 2],
    uses: true,
  },
  {
    targets: [`${UPDATER}IntegerFieldUpdater#newUpdater`, `${UPDATER}LongFieldUpdater#newUpdater`],
    kind: 'field',
    scopes: ['Declared'],
    indices: [0, 1],
    uses: true,
  },
  {
    targets: [`${UPDATER}ReferenceFieldUpdater#newUpdater`],
    kind: 'field',
    scopes: ['Declared'],
    indices: [0, 2],
    uses: true,
  },
];

export const USES = [
  'java.lang.reflect.Method#invoke(Ljava/lang/Object;[Ljava/lang/Object;)',
  'java.lang.reflect.Constructor#newInstance',
  ...of('java.lang.reflect.Field', 'get getBoolean getInt getLong getDouble set setBoolean setInt setLong setDouble'),
];
