/** The metadata files that GraalVM 25 accepts: `reachability-metadata.json` 1.0 to 1.2, and the older files. */
import * as z from 'zod';
import { closedObject } from '../syntax/validate.ts';

const names = z.array(z.string());
const flag = z.boolean().optional();
const remark = z.unknown().optional();

function refused(message: string): z.ZodType<unknown, unknown> {
  return z
    .unknown()
    .refine((value) => value === undefined, message)
    .optional();
}

const reached = closedObject({
  typeReached: z.string().optional(),
  typeReachable: refused('Expected "typeReached": "typeReachable" belongs to the older files.'),
}).nullish();

const reachable = closedObject({
  typeReachable: z.string().optional(),
  typeReached: refused('Expected "typeReachable": "typeReached" belongs to reachability-metadata.json.'),
}).nullish();

const method = closedObject({ name: z.string(), parameterTypes: names.nullish() });
const field = closedObject({ name: z.string(), allowWrite: flag, allowUnsafeAccess: remark });

const lambda = closedObject({ declaringClass: z.string(), declaringMethod: method.optional(), interfaces: names });
const type = z.union([z.string(), closedObject({ proxy: names.optional(), lambda: lambda.optional() })]);

const members = {
  allDeclaredConstructors: flag,
  allPublicConstructors: flag,
  allDeclaredMethods: flag,
  allPublicMethods: flag,
  allDeclaredFields: flag,
  allPublicFields: flag,
  unsafeAllocated: flag,
  serializable: flag,
  methods: z.array(method).optional(),
  fields: z.array(field).optional(),
};

const queries = {
  queryAllDeclaredConstructors: flag,
  queryAllPublicConstructors: flag,
  queryAllDeclaredMethods: flag,
  queryAllPublicMethods: flag,
  allDeclaredClasses: flag,
  allPublicClasses: flag,
  allRecordComponents: flag,
  allPermittedSubclasses: flag,
  allNestMembers: flag,
  allSigners: flag,
  queriedMethods: z.array(method).optional(),
};

const bundle = { module: z.string().nullish(), locales: names.nullish(), classNames: names.nullish() };
const constructorClass = { customTargetConstructorClass: remark };

const typeEntry = closedObject({ type, condition: reached, reason: remark, jniAccessible: flag, ...members });

const resourceEntry = closedObject({
  glob: z.string().optional(),
  bundle: z.string().optional(),
  condition: reached,
  reason: remark,
  ...bundle,
});

export const reachabilityFile = closedObject({
  $schema: remark,
  comment: remark,
  reason: remark,
  reflection: z.array(typeEntry).nullish(),
  jni: z.array(typeEntry).nullish(),
  serialization: z.array(closedObject({ type, condition: reached, reason: remark, ...constructorClass })).nullish(),
  resources: z.array(resourceEntry).nullish(),
  bundles: z.array(closedObject({ name: z.string(), condition: reached, reason: remark, ...bundle })).nullish(),
  foreign: z.record(z.string(), z.array(z.unknown()).nullish()).nullish(),
});

export const reflectionFile = z.array(closedObject({ name: z.string(), condition: reachable, ...members, ...queries }));

export const proxyFile = z.array(z.union([names, closedObject({ interfaces: names, condition: reachable })]));

const serializedTypes = z.array(closedObject({ name: z.string(), condition: reachable, ...constructorClass }));

export const serializationFile = z.union([
  serializedTypes,
  closedObject({ types: serializedTypes, lambdaCapturingTypes: serializedTypes, proxies: proxyFile.optional() }),
]);

const patterns = z.array(closedObject({ pattern: z.string(), condition: reachable }));

export const resourcesFile = closedObject({
  resources: z.union([patterns, closedObject({ includes: patterns, excludes: patterns.nullish() })]).nullish(),
  globs: z.array(closedObject({ glob: z.string(), module: z.string().nullish(), condition: reachable })).nullish(),
  bundles: z.array(closedObject({ name: z.string(), condition: reachable, ...bundle })).nullish(),
});

export const predefinedClassesFile = z.array(
  closedObject({
    type: z.string(),
    classes: z.array(closedObject({ hash: z.string(), nameInfo: z.string().nullish() })),
  }),
);

export type TypeJson = z.infer<typeof type>;
export type MethodJson = z.infer<typeof method>;
export type MembersJson = Omit<z.infer<typeof reflectionFile>[number], 'name' | 'condition'>;
export type BundleJson = z.infer<z.ZodObject<typeof bundle>>;
export type ProxiesJson = z.infer<typeof proxyFile>;
