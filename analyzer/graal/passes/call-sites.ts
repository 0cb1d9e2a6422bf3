/** `invokedynamic` and dynamic constants. The bootstrap methods that compilers use become plain steps. */

import { splitDescriptor } from '../../../model/descriptors.ts';
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { ANYTHING } from '../../jvm/constants.ts';
import { CallLink, type Links } from '../../jvm/links.ts';
import type { BodyBuilder } from '../../jvm/synthetic.ts';
import { JavaField, JavaType } from '../../jvm/types.ts';
import { Mode } from '../../pointsto/operations.ts';
import type { Emitter } from './emitter.ts';
import type { Frame } from './frame.ts';
import type { Invocations } from './invocations.ts';
import { makeLambda } from './lambdas.ts';
import { allocate } from './objects.ts';
import { scriptBody } from './script-body.ts';
import { numberTerm, PRIMITIVE, type Term } from './term.ts';
import { choose, filter } from './type-tests.ts';

export interface CallSite {
  readonly emitter: Emitter;
  readonly body: BodyBuilder<Term>;
  readonly links: Links;
  /** Of its entry in the constant pool. */
  readonly index: number;
  readonly name: string;
  /** As `JavaMethod.parts`. */
  readonly parts: readonly string[];
  readonly args: readonly Term[];
  /** The constant pool indices of the bootstrap method's own arguments. */
  readonly constants: readonly number[];
}

const BOOTSTRAPS: Readonly<Record<string, (site: CallSite) => Term>> = {
  'java.lang.invoke.LambdaMetafactory#metafactory': makeLambda,
  'java.lang.invoke.LambdaMetafactory#altMetafactory': makeLambda,
  'java.lang.invoke.StringConcatFactory#makeConcat': concatenate,
  'java.lang.invoke.StringConcatFactory#makeConcatWithConstants': concatenate,
  'java.lang.runtime.ObjectMethods#bootstrap': recordMethod,
  'java.lang.runtime.SwitchBootstraps#typeSwitch': patternSwitch,
  'java.lang.runtime.SwitchBootstraps#enumSwitch': patternSwitch,
};

export function invokeDynamic(invocations: Invocations, links: Links, index: number, frame: Frame): void {
  const parts = splitDescriptor(links.context.pool.dynamic(index).descriptor);
  const result = bootstrap(invocations, links, index, parts, frame.popArguments(parts, false));
  frame.pushValue(result, parts[parts.length - 1]);
}

export function dynamicConstant(invocations: Invocations, links: Links, index: number): Term {
  const { pool } = links.context;
  const tag = pool.tagAt(index);
  if (tag === Tag.Dynamic) return bootstrap(invocations, links, index, [pool.dynamic(index).descriptor], []);
  const { emitter } = invocations;
  if (tag === Tag.MethodHandle)
    callHandle(
      scriptBody(invocations, () => {}),
      links,
      index,
    );
  return emitter.oneOf([ANYTHING]);
}

function bootstrap(
  invocations: Invocations,
  links: Links,
  index: number,
  parts: readonly string[],
  args: Term[],
): Term {
  const { pool, bootstrapMethods } = links.context;
  const { name, bootstrap: position } = pool.dynamic(index);
  const entry = bootstrapMethods[position];
  if (!entry) throw new ClassFormatError(`it has no bootstrap method ${position}`);
  const method = pool.member(pool.methodHandle(entry.handle).member);
  const { emitter } = invocations;
  const body = scriptBody(invocations, () => {});
  const site = { emitter, body, links, index, name, parts, args, constants: entry.arguments };
  const known = BOOTSTRAPS[`${method.owner}#${method.name}`];
  if (known) return known(site);

  // Any other runs with the program, and may link the site to any of the handles that it is given.
  for (const constant of [entry.handle, ...entry.arguments]) {
    if (pool.tagAt(constant) === Tag.MethodHandle) callHandle(body, links, constant);
  }
  return body.anyValue(parts[parts.length - 1]);
}

function callHandle(body: BodyBuilder<Term>, links: Links, handle: number): void {
  const { pool } = links.context;
  const { member } = pool.methodHandle(handle);
  const link = pool.tagAt(member) === Tag.Field ? undefined : links.call(member);
  if (!(link instanceof CallLink)) return;
  const { method } = link;
  body.fork(() => body.callVirtual(method, method.name === '<init>' ? [body.allocate(method.owner)] : []));
}

function concatenate(site: CallSite): Term {
  site.emitter.spendAll();
  for (const [i, argument] of site.args.entries()) stringify(site, argument, site.parts[i]);
  return newString(site);
}

function recordMethod(site: CallSite): Term {
  const { body, links, name, args } = site;
  site.emitter.spendAll();
  for (const getter of site.constants.slice(2)) {
    const field = links.field(links.context.pool.methodHandle(getter).member);
    if (!(field instanceof JavaField)) continue;
    const value = body.load(field, args[0]);
    if (name === 'toString') stringify(site, value, field.descriptor);
    else if (!field.isPrimitive) callJdk(site, `java.util.Objects#${name}`, [value, value]);
  }
  return name === 'toString' ? newString(site) : PRIMITIVE;
}

/** The index of a label that can match; -1 for null, and the number of labels for no match. */
function patternSwitch({ emitter, links, args: [subject], constants }: CallSite): Term {
  if (!emitter.spendAll()) return PRIMITIVE;
  const arms = constants.map((label, i) => (): Term => {
    const type = links.context.pool.tagAt(label) === Tag.Class ? links.type(label) : undefined;
    if (type instanceof JavaType && subject !== PRIMITIVE) filter(emitter, subject, type, Mode.Instance);
    return numberTerm(i);
  });
  return choose(emitter, [
    ...arms,
    () => numberTerm(subject.nonNull ? constants.length : -1),
    () => numberTerm(constants.length),
  ]);
}

function stringify(site: CallSite, value: Term, descriptor: string): void {
  if (descriptor === 'Ljava/lang/String;') return;
  const type = descriptor.length > 1 ? 'Ljava/lang/Object;' : descriptor.replace(/[BS]/, 'I');
  callJdk(site, `java.lang.String#valueOf(${type})Ljava/lang/String;`, [value]);
}

function newString({ emitter, links }: CallSite): Term {
  return allocate(emitter, links.hierarchy.get('java.lang.String'));
}

function callJdk({ body, links }: CallSite, name: string, args: readonly Term[]): void {
  const method = links.hierarchy.findMethod(name);
  if (method) body.call(method, args);
}
