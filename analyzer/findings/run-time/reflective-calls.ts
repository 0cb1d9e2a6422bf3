/** The reflective methods of the JDK, each with the arguments that say what it reaches. */
import type { Scope } from '../../graal/plugins/dynamic/members.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { MemberGroup } from '../demands/demand.ts';
import type { MemberKind } from '../values/reflection-models.ts';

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

export function isClassLookup({ owner, name }: JavaMethod): boolean {
  return name === 'forName' ? owner.name === CLASS : /^(load|find)Class$/.test(name) && owner.name.startsWith('java.');
}

export interface MemberLookup {
  readonly targets: readonly string[];
  readonly kind: MemberKind;
  readonly scopes: readonly Scope[];
  /** The class, then the name and the parameter types as far as the call takes them. */
  readonly indices: readonly number[];
  /** The call uses the member at once, where the others only find it. */
  readonly uses?: true;
}

const ANY: readonly Scope[] = ['Declared', 'Public'];
export const methodsOf = (owner: string, names: string): string[] => names.split(' ').map((name) => `${owner}#${name}`);

export const MEMBER_LOOKUPS: readonly MemberLookup[] = [
  { targets: methodsOf(CLASS, 'getMethod'), kind: 'method', scopes: ['Public'], indices: [0, 1, 2] },
  { targets: methodsOf(CLASS, 'getDeclaredMethod'), kind: 'method', scopes: ['Declared'], indices: [0, 1, 2] },
  { targets: methodsOf(CLASS, 'getConstructor'), kind: 'constructor', scopes: ['Public'], indices: [0, 1] },
  { targets: methodsOf(CLASS, 'getDeclaredConstructor'), kind: 'constructor', scopes: ['Declared'], indices: [0, 1] },
  { targets: methodsOf(CLASS, 'getField'), kind: 'field', scopes: ['Public'], indices: [0, 1] },
  { targets: methodsOf(CLASS, 'getDeclaredField'), kind: 'field', scopes: ['Declared'], indices: [0, 1] },
  {
    targets: methodsOf(HANDLES, 'findVirtual findStatic findSpecial'),
    kind: 'method',
    scopes: ANY,
    indices: [1, 2],
    uses: true,
  },
  {
    targets: methodsOf(HANDLES, 'findConstructor'),
    kind: 'constructor',
    scopes: ['Declared'],
    indices: [1],
    uses: true,
  },
  {
    targets: methodsOf(
      HANDLES,
      'findGetter findSetter findStaticGetter findStaticSetter findVarHandle findStaticVarHandle',
    ),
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

export const NEW_INSTANCE = `${CLASS}#newInstance`;

export interface Listing {
  readonly target: string;
  readonly scope: Scope;
  readonly group: MemberGroup;
  readonly kind: MemberKind;
}

const KINDS = { Methods: 'method', Constructors: 'constructor', Fields: 'field' } as const;

export const LISTINGS: readonly Listing[] = [
  ...ANY.flatMap((scope) =>
    (['Methods', 'Constructors', 'Fields'] as const).map((group) => ({
      target: `${CLASS}#get${scope === 'Declared' ? scope : ''}${group}`,
      scope,
      group,
      kind: KINDS[group],
    })),
  ),
  { target: `${CLASS}#getRecordComponents`, scope: 'Declared', group: 'RecordComponents', kind: 'method' },
];

export const INVOKE = 'java.lang.reflect.Method#invoke(Ljava/lang/Object;[Ljava/lang/Object;)';
const UNSAFES = ['sun.misc.Unsafe', 'jdk.internal.misc.Unsafe'];
const PRIMITIVES = ['', 'Boolean', 'Byte', 'Char', 'Short', 'Int', 'Long', 'Float', 'Double'];

/** The calls that use a member, and the argument that it is. */
export const USES: readonly {
  readonly targets: readonly string[];
  readonly kind: MemberKind;
  readonly index: number;
}[] = [
  { targets: [INVOKE], kind: 'method', index: 0 },
  { targets: methodsOf(HANDLES, 'unreflect unreflectSpecial'), kind: 'method', index: 1 },
  { targets: ['java.lang.reflect.Constructor#newInstance'], kind: 'constructor', index: 0 },
  { targets: methodsOf(HANDLES, 'unreflectConstructor'), kind: 'constructor', index: 1 },
  {
    targets: PRIMITIVES.flatMap((type) => methodsOf('java.lang.reflect.Field', `get${type} set${type}`)),
    kind: 'field',
    index: 0,
  },
  {
    targets: [
      ...methodsOf(HANDLES, 'unreflectGetter unreflectSetter unreflectVarHandle'),
      ...UNSAFES.flatMap((unsafe) =>
        methodsOf(unsafe, 'objectFieldOffset(Ljava/lang/reflect/Field; staticFieldOffset'),
      ),
    ],
    kind: 'field',
    index: 1,
  },
];

/** The class is the argument after the receiver. */
export const ALLOCATIONS = [
  ...UNSAFES.map((unsafe) => `${unsafe}#allocateInstance`),
  'sun.reflect.ReflectionFactory#newConstructorForSerialization',
];
export const NEW_ARRAY = 'java.lang.reflect.Array#newInstance';
export const PROXIES = methodsOf('java.lang.reflect.Proxy', 'newProxyInstance getProxyClass');
