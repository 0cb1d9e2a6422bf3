/**
 * Decides whether the builder can simulate a class's initializer, and with what result. It can if the code runs to its
 * end on constants alone: it writes only its own static fields and the objects that it made, reads of anything else only
 * what is final, and needs only classes that are initialized at build time or simulated themselves. Of classes that need
 * each other either all are simulated or none, and none of them may read the fields of another.
 */
import { LIMITS } from '../../model/limits.ts';
import { Access } from '../input/classfile/access.ts';
import { annotationsOf } from '../input/classfile/annotations.ts';
import type { Code } from '../input/classfile/code.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import { execute } from './execute.ts';
import { Journal } from './journal.ts';
import { instanceFieldsOf, sizeOf } from './layout.ts';
import type { Linkage } from './linkage.ts';
import { Machine } from './machine.ts';
import { SIMULATED_MODELS } from './models/simulated.ts';
import { declaredValueOf, nearestPrerequisitesOf } from './prerequisites.ts';
import { isStuck, Stuck, Thrown } from './signals.ts';
import { JavaObject, type JavaValue } from './values.ts';

const OBJECT_HEADER_BYTES = 8;
const ARRAY_HEADER_BYTES = 16;
/** Beyond this many frames, a class that is needed is simulated on its own first. */
const NESTING = 300;

export interface SimulationRules {
  readonly inlineDepth: number;
  readonly loopIterations: number;
  readonly allocatedBytes: number;
  isJdk(type: JavaType): boolean;
  assertsIn(type: JavaType): boolean;
  isBuildTime(type: JavaType): boolean;
  /** Why the builder does not try to simulate the class, if it does not. */
  refusal(type: JavaType): string | undefined;
  /** Is the class a `typeReached` condition, so that the running program must notice its first use? */
  isTracked(type: JavaType): boolean;
  /** A static field of a class that is initialized at build time. Undefined if the image gets another value. */
  staticOf(field: JavaField): JavaValue | undefined;
  /** A field of an object that was allocated at build time. Undefined if the image gets another value. */
  fieldOf(object: JavaObject, field: JavaField): JavaValue | undefined;
}

/** The static fields that the initializer has stored, or why it cannot be simulated. */
export type Outcome = ReadonlyMap<JavaField, JavaValue> | string;

interface Attempt {
  readonly type: JavaType;
  readonly statics: Map<JavaField, JavaValue>;
  /** The undecided attempts that it depends on. They form a cycle with it. */
  readonly needs: Set<Attempt>;
  readonly baseDepth: number;
  bytes: number;
  finished: boolean;
}

/** Unwinds a simulation that nests too deeply, so that the class that it needs can be simulated first. */
class Postponed {
  constructor(readonly first: JavaType) {}
}

export class Simulation extends Machine {
  private readonly outcomes = new Map<JavaType, Outcome>();
  private readonly consulted = new Map<JavaType, Set<JavaType>>();
  private readonly undecided = new Map<JavaType, Attempt>();
  private attempt: Attempt | undefined;
  private nesting = 0;

  constructor(
    linkage: Linkage,
    private readonly rules: SimulationRules,
  ) {
    super(linkage);
    this.iterations = rules.loopIterations;
  }

  outcomeOf(type: JavaType): Outcome {
    const known = this.outcomes.get(type);
    if (known !== undefined) return known;
    const waiting = [type];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      try {
        if (!this.outcomes.has(next)) this.simulate(next);
        waiting.pop();
      } catch (signal) {
        if (!(signal instanceof Postponed)) throw signal;
        this.undecided.clear();
        if (waiting.includes(signal.first)) this.outcomes.set(signal.first, 'its cycle of initializers is too long');
        else waiting.push(signal.first);
      }
    }
    return this.outcomes.get(type) ?? 'it is not decided';
  }

  /** The classes whose fields were read while a class was simulated, whether or not that succeeded. */
  consultedBy(type: JavaType): Iterable<JavaType> {
    return this.consulted.get(type) ?? [];
  }

  initialize(type: JavaType): void {
    const { attempt, frame } = this;
    if (type === attempt?.type) return;
    this.need(type);
    if (!this.undecided.has(type) && this.rules.isTracked(type) && frame) {
      throw new Stuck(`${type.name} is the condition of some metadata`);
    }
  }

  getStatic(field: JavaField): JavaValue {
    if (field.owner === this.attempt?.type) {
      const value = this.attempt.statics.get(field);
      return value === undefined ? declaredValueOf(field) : value;
    }
    const outcome = this.outcomes.get(field.owner);
    const value = typeof outcome === 'object' ? outcome.get(field) : outcome ? undefined : this.buildTimeValue(field);
    return this.folded(field, value);
  }

  putStatic(field: JavaField, value: JavaValue): void {
    if (field.owner !== this.attempt?.type) throw new Stuck(`it writes ${field}`);
    this.attempt.statics.set(field, value);
  }

  override read(object: JavaObject, slot: number, field?: JavaField): JavaValue {
    const value = object.slots[slot];
    if (object.allocator === this.journal && !object.opaque) return field ? this.consult(field, value) : value;
    if (field) return this.folded(field, this.rules.fieldOf(object, field));
    if (object.stable && (value || object.type.name === 'int[]')) return value;
    throw new Stuck('it reads an array that it did not make');
  }

  override write(object: JavaObject, slot: number, value: JavaValue): void {
    if (object.allocator !== this.journal) throw new Stuck('it changes an object that it did not make');
    object.slots[slot] = value;
  }

  override lock(object: JavaValue): void {
    if (!(object instanceof JavaObject && object.allocator === this.journal)) throw new Stuck('it takes a lock');
  }

  /** The one instance of a lambda that captures nothing is a static field of its class. */
  override prepareLambda(type: JavaType, captures: number): void {
    if (captures > 0) throw new Stuck('it makes a lambda that captures values');
    this.need(type);
    if (this.undecided.has(type)) throw new Stuck('it makes a lambda of an interface that is being initialized');
  }

  /** Unlike a literal, it is no constant to the compiler's rules for strings. */
  override newString(object: JavaObject): JavaValue {
    return object;
  }

  override allocate(type: JavaType): JavaObject {
    this.reserve(instanceFieldsOf(type).reduce((sum, field) => sum + sizeOf(field.descriptor), OBJECT_HEADER_BYTES));
    return super.allocate(type);
  }

  override allocateArray(type: JavaType, length: number): JavaObject {
    this.reserve(8 * Math.ceil((ARRAY_HEADER_BYTES + length * sizeOf(type.descriptor.slice(1))) / 8));
    return super.allocateArray(type, length);
  }

  call(method: JavaMethod, args: JavaValue[]): JavaValue {
    const modelled = SIMULATED_MODELS.of(method)?.(this, args, method);
    if (modelled !== undefined) return modelled;
    const code = this.codeOf(method);
    if (!code) throw new Stuck(`it calls ${method}`);
    if ((this.frame?.depth ?? 0) - (this.attempt?.baseDepth ?? 0) > this.rules.inlineDepth) {
      throw new Stuck('its calls nest too deeply');
    }
    if (method.flags & Access.Synchronized) this.lock(method.isStatic ? method.owner : args[0]);
    return execute(this, method, code, args);
  }

  callOnUnknownReceiver(): never {
    this.useUnknown();
  }

  override useUnknown(): never {
    throw new Stuck('it needs a value that is not a constant');
  }

  raise(className: string, message = ''): never {
    throw new Stuck(`it throws ${className} ${message}`.trim());
  }

  forksIn(): boolean {
    return false;
  }

  codeOf(method: JavaMethod): Code | undefined {
    return method.definition.code;
  }

  assertsIn(type: JavaType): boolean {
    return this.rules.assertsIn(type);
  }

  isJdk(type: JavaType): boolean {
    return this.rules.isJdk(type);
  }

  private simulate(type: JavaType): void {
    const { attempt: outer, journal, fuel } = this;
    const baseDepth = this.frame?.depth ?? 0;
    if (baseDepth + this.nesting > NESTING) throw new Postponed(type);
    const attempt: Attempt = { type, statics: new Map(), needs: new Set(), baseDepth, bytes: 0, finished: false };
    this.undecided.set(type, attempt);
    this.attempt = attempt;
    this.journal = new Journal(type);
    this.fuel = LIMITS.initializerSteps;
    this.nesting++;
    let failure = this.rules.refusal(type);
    try {
      if (failure === undefined) this.runInitializer(type);
    } catch (signal) {
      failure = failureOf(signal);
    } finally {
      this.attempt = outer;
      this.journal = journal;
      this.fuel = fuel;
      this.nesting--;
    }
    attempt.finished = true;
    if (failure !== undefined) this.decide(attempt, failure);
    else if (attempt.needs.size === 0) this.decide(attempt, attempt.statics);
    // Nearly every class is in no cycle, and leaves nothing undecided but the attempts that are still running.
    if (this.undecided.size > this.nesting) this.decideCycles();
  }

  private runInitializer(type: JavaType): void {
    for (const prerequisite of nearestPrerequisitesOf(type)) this.need(prerequisite);
    const initializer = type.method('<clinit>');
    if (initializer) this.call(initializer, []);
  }

  private need(type: JavaType): void {
    if (this.rules.isBuildTime(type)) return;
    if (!this.outcomes.has(type) && !this.undecided.has(type)) this.simulate(type);
    const pending = this.undecided.get(type);
    if (pending) this.attempt?.needs.add(pending);
    else if (typeof this.outcomes.get(type) === 'string') throw new Stuck(`it needs ${type.name}`);
  }

  /** Settles every finished attempt that no longer waits for one that is running. */
  private decideCycles(): void {
    for (const attempt of [...this.undecided.values()].filter(({ finished }) => finished)) {
      const cycle = new Set([attempt]);
      for (const member of cycle) for (const needed of member.needs) cycle.add(needed);
      const failed = [...cycle].find(({ type }) => typeof this.outcomes.get(type) === 'string');
      if (failed) this.decide(attempt, `it needs ${failed.type.name}`);
      else if ([...cycle].every(({ finished }) => finished)) this.decide(attempt, attempt.statics);
    }
  }

  private decide({ type }: Attempt, outcome: Outcome): void {
    this.outcomes.set(type, outcome);
    this.undecided.delete(type);
  }

  private buildTimeValue(field: JavaField): JavaValue | undefined {
    return this.rules.isBuildTime(field.owner) && (field.isFinal || isStable(field))
      ? this.rules.staticOf(field)
      : undefined;
  }

  /** A read of a field that belongs to another initializer. */
  private folded(field: JavaField, value: JavaValue | undefined): JavaValue {
    const mayBeStable = (value instanceof JavaObject && value.type.component) || !field.isFinal;
    const stable = mayBeStable && isStable(field);
    if (value === undefined || !(field.isFinal || (stable && value))) throw new Stuck(`it reads ${field}`);
    if (stable && value instanceof JavaObject) value.stable = true;
    return this.consult(field, value);
  }

  private consult({ owner }: JavaField, value: JavaValue): JavaValue {
    const type = this.attempt?.type;
    if (type && type !== owner) this.consulted.set(type, (this.consulted.get(type) ?? new Set()).add(owner));
    return value;
  }

  private reserve(bytes: number): void {
    if (!this.attempt) return;
    this.attempt.bytes += bytes;
    if (this.attempt.bytes > this.rules.allocatedBytes) throw new Stuck('it allocates too much');
  }
}

function failureOf(signal: unknown): string {
  if (signal instanceof Stuck) return signal.why;
  if (signal instanceof Thrown) return `it throws ${signal.exception.type.name}`;
  if (isStuck(signal)) return 'its code is corrupt';
  throw signal;
}

/** Such a field is trusted not to change once it is set, and so are the elements of its array. */
function isStable({ name, flags, definition }: JavaField): boolean {
  if (flags & Access.Synthetic) return /^(ENUM)?\$VALUES$|^\$SwitchMap\$|^\$SWITCH_TABLE\$/.test(name);
  return annotationsOf(definition.attributes).some(({ type }) => type === 'jdk.internal.vm.annotation.Stable');
}
