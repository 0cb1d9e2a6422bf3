/**
 * Decides whether an initializer is free of side effects in the way that GraalVM for JDK 21 proves it, before its
 * analysis: every call can be inlined, no other class's field is read, and no lock is taken. Stands for
 * `EarlyClassInitializerAnalysis`. Unlike a simulation, this has no limit on loops or on what is allocated, and knows no
 * native method.
 */
import { Access } from '../input/classfile/access.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { Linkage } from './linkage.ts';
import { Stuck } from './signals.ts';
import { Simulation, type SimulationRules } from './simulation.ts';
import type { JavaValue } from './values.ts';

/** Their code ends in a native method or a cache, which only a simulation has a model of. */
const NATIVE_BEHIND =
  /^java\.(util\.Arrays#copyOf|lang\.((Enum|String)#hashCode|(Integer|Long|Short|Byte|Character)#valueOf)|lang\.(StrictMath|Math)#[a-z]+\(D)/;

export class SafeInitializers extends Simulation {
  private readonly open: JavaType[] = [];

  constructor(
    linkage: Linkage,
    private readonly given: SimulationRules,
  ) {
    const unlimited = Number.MAX_SAFE_INTEGER;
    super(linkage, { ...given, loopIterations: unlimited, allocatedBytes: unlimited, isTracked: () => false });
  }

  /** The superclass must be one that is initialized at build time. */
  isSafe(type: JavaType): boolean {
    if (!type.method('<clinit>')) return true;
    this.open.push(type);
    try {
      return typeof this.outcomeOf(type) !== 'string';
    } finally {
      this.open.pop();
    }
  }

  override initialize(type: JavaType): void {
    if (type !== this.open.at(-1) && !this.given.isBuildTime(type)) throw new Stuck(`it needs ${type.name}`);
  }

  /** Of another class's fields, the proof knows only the class objects of primitives, and the switches of assertions. */
  override getStatic(field: JavaField): JavaValue {
    const isKnown = field.owner === this.open.at(-1) || field.name === 'TYPE' || field.name === '$assertionsDisabled';
    if (!isKnown) throw new Stuck(`it reads ${field}`);
    return super.getStatic(field);
  }

  override prepareLambda(type: JavaType): void {
    this.initialize(type);
  }

  override lock(): void {
    throw new Stuck('it takes a lock');
  }

  override call(method: JavaMethod, args: JavaValue[]): JavaValue {
    // The JDK's collections call methods of their elements, whose classes the proof does not know.
    const isOpen =
      method.isVirtual && !((method.flags | method.owner.flags) & Access.Final) && this.isJdk(method.owner);
    if (isOpen || method.flags & Access.Native || NATIVE_BEHIND.test(String(method))) {
      throw new Stuck(`it calls ${method}`);
    }
    return super.call(method, args);
  }
}
