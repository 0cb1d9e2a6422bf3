/** The methods of `String`. The JDK's own code would do for most of these, at a hundred times the cost. */
import { invoke } from '../dispatch.ts';
import type { Machine } from '../machine.ts';
import { hashOf } from '../strings.ts';
import { JavaObject, type JavaValue, SOME_NUMBER, ValueSet } from '../values.ts';
import { type Model, type Models, number, object, text } from './model.ts';

/** As `String.valueOf` gives it, or undefined where that is not known. */
export function stringOf(machine: Machine, value: JavaValue, descriptor: string): string | undefined {
  if (value instanceof ValueSet) return undefined;
  if (descriptor === 'Z') return String(value !== 0);
  if (descriptor === 'C') return String.fromCharCode(number(value));
  if (value === null || typeof value === 'string' || 'BSIJ'.includes(descriptor)) return String(value);
  const type = descriptor.length > 1 ? 'Ljava/lang/Object;' : descriptor;
  const result = invoke(machine, `java.lang.String#valueOf(${type})Ljava/lang/String;`, value);
  return typeof result === 'string' ? result : undefined;
}

/** For a method whose receiver and arguments are all strings or ints. Any other call runs the JDK's code. */
function plain(operation: (self: string, ...rest: never[]) => string | number | boolean | undefined): Model {
  return (machine, [self, ...rest]) => {
    if (typeof self !== 'string' || rest.some((it) => typeof it !== 'string' && typeof it !== 'number'))
      return undefined;
    const result = operation(self, ...(rest as never[]));
    if (typeof result === 'string') return machine.chargeFor(result);
    return typeof result === 'boolean' ? Number(result) : result;
  };
}

const isAscii = (value: string): boolean => !/[\u0080-\uffff]/.test(value);

function indexOf(self: string, part: string | number, from?: number): number | undefined {
  if (typeof part === 'string') return self.indexOf(part, from);
  return part === (part & 0xffff) ? self.indexOf(String.fromCharCode(part), from) : undefined;
}

/** Whatever the locale, the result is that of the root locale. */
function changingCase(change: (self: string) => string): Model {
  return (_, [self]) => (typeof self === 'string' && isAscii(self) ? change(self) : undefined);
}

const primitiveAsText: Model = (machine, [value], { parts }) =>
  parts.length === 2 && 'ZCBSIJ'.includes(parts[0]) ? stringOf(machine, value, parts[0]) : undefined;

function inRadix(radix: number): Model {
  return (_, [value]) => (typeof value === 'bigint' ? BigInt.asUintN(64, value) : number(value) >>> 0).toString(radix);
}

const INTEGRAL = {
  toString: primitiveAsText,
  toHexString: inRadix(16),
  toOctalString: inRadix(8),
  toBinaryString: inRadix(2),
};

/** What the builder's compiler can work out for constant strings. */
export const FOLDED_STRINGS: Models = {
  'java.lang.String': {
    hashCode: plain(hashOf),
    intern: (_, [self]) => text(self),
    length: plain((self) => self.length),
    isEmpty: plain((self) => self === ''),
    equals: (_, [self, other]) =>
      typeof self === 'string' && (other === null || typeof other === 'string') ? Number(self === other) : undefined,
    valueOf: primitiveAsText,
  },
  'java.lang.Boolean': { 'toString(Z)Ljava/lang/String;': primitiveAsText },
  'java.lang.Character': { 'toString(C)Ljava/lang/String;': primitiveAsText },
  'java.lang.Integer': INTEGRAL,
  'java.lang.Long': INTEGRAL,
};

const getBytes: Model = (machine, [self, charset = 'UTF-8']) => {
  const name = charset instanceof JavaObject ? charset.type.name : charset;
  const keepsAscii = typeof name === 'string' && /(UTF.8|ASCII|8859.1)$/i.test(name);
  if (typeof self !== 'string' || !keepsAscii || !isAscii(self)) return undefined;
  return machine.makeArray('byte', [...Buffer.from(machine.chargeFor(self), 'latin1')]);
};

const toCharArray: Model = (machine, [self]) => {
  const units = machine.chargeFor(text(self)).split('');
  return machine.makeArray(
    'char',
    units.map((unit) => unit.charCodeAt(0)),
  );
};

/** The JDK's formatter is large, and all but the plainest pattern is nearly always for a message. */
const format: Model = (machine, args) => {
  const [pattern, values] = args.slice(-2);
  const texts = values instanceof JavaObject && !values.hasUnknownLength ? values.slots : [];
  const pieces = typeof pattern === 'string' ? pattern.split('%s') : [];
  const isPlain = pieces.length === texts.length + 1 && !pieces.some((piece) => piece.includes('%'));
  if (!isPlain || texts.some((it) => typeof it !== 'string')) return machine.someString();
  return machine.chargeFor(pieces.map((piece, i) => piece + (texts[i] ?? '')).join(''));
};

function hasUnknownLength(machine: Machine, builder: JavaValue): boolean {
  return machine.get(object(builder), 'count') instanceof ValueSet;
}

/** Appending an unknown value only makes the text unknown. Approximating the call would make the builder unknown too. */
const append: Model = (machine, [builder, ...args]) => {
  if (!args.some((it) => it instanceof ValueSet) && !hasUnknownLength(machine, builder)) return undefined;
  machine.set(object(builder), 'count', SOME_NUMBER);
  return builder;
};

export const STRINGS: Models = {
  'java.lang.StringBuilder java.lang.StringBuffer': {
    append,
    'toString()': (machine, [builder]) => (hasUnknownLength(machine, builder) ? machine.someString() : undefined),
  },
  'java.lang.String': {
    charAt: plain((self, index: number) => (index >= 0 && index < self.length ? self.charCodeAt(index) : undefined)),
    concat: plain((self, other: string) => self + other),
    contains: plain((self, part: string) => self.includes(part)),
    endsWith: plain((self, part: string) => self.endsWith(part)),
    'startsWith(Ljava/lang/String;)Z': plain((self, part: string) => self.startsWith(part)),
    'indexOf(Ljava/lang/String;)I indexOf(Ljava/lang/String;I)I indexOf(I)I indexOf(II)I': plain(indexOf),
    substring: plain((self, from: number, to: number = self.length) =>
      from >= 0 && from <= to && to <= self.length ? self.slice(from, to) : undefined,
    ),
    toLowerCase: changingCase((self) => self.toLowerCase()),
    toUpperCase: changingCase((self) => self.toUpperCase()),
    toCharArray,
    getBytes,
    'format formatted': format,
  },
};
