/** What a running program may do beyond its descriptors and flags. None of it helps a reference, which links earlier. */
import type { Denial, Permission } from '../../../model/access.ts';
import { packageOfResource } from '../../../model/resource.ts';
import { EXPORTED_TO_BUILDER, OPEN_TO_BUILDER } from '../../input/modules/builder-modules.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Inspection } from '../inspection.ts';
import { lookupsOf } from '../lookups.ts';
import { isKnownText } from '../values/value.ts';
import { callerOf } from './denials.ts';

const GRANTED_BY: Readonly<Record<Permission['kind'], readonly string[]>> = {
  reads: ['java.lang.Module#addReads'],
  exports: ['java.lang.Module#addExports', 'java.lang.Module#addOpens'],
  opens: ['java.lang.Module#addOpens'],
  uses: ['java.lang.Module#addUses'],
};

/** What is left of a denial if the program's calls of `Module.addOpens` and its kin all come in time. */
export function despiteOwnGrants(inspection: Inspection, denial: Denial | undefined): Denial | undefined {
  const missing = denial?.missing.filter((permission) => !isGrantedByCode(inspection, permission)) ?? [];
  return denial && missing.length > 0 ? { ...denial, missing } : undefined;
}

function isGrantedByCode(inspection: Inspection, permission: Permission): boolean {
  return lookupsOf(inspection, GRANTED_BY[permission.kind], [1]).some(({ call, values: [value] }) => {
    if (inspection.build.program.sourceOf(callerOf(call.method))?.module !== permission.module) return false;
    if (permission.kind === 'reads') return true;
    if (permission.kind === 'uses') return !(value instanceof JavaType) || value.name === permission.service;
    return !isKnownText(value) || value === permission.package;
  });
}

/**
 * The builder gives each application module of the boot layer the access that it has itself: to some packages of the
 * JDK, and to each package from which it included a resource. There an executable allows what the JVM refuses.
 */
export function isGrantedByBuilder({ image }: Inspection, permission: Permission): boolean {
  if (permission.kind === 'reads' || permission.kind === 'uses') return false;
  const { kind, module, package: name, target } = permission;
  return (
    image.layers.graalvm.some((member) => member.name === target) &&
    (OPEN_TO_BUILDER.has(name) ||
      (kind === 'exports' && EXPORTED_TO_BUILDER.has(name)) ||
      image.resources.some((resource) => resource.module === module && packageOfResource(resource.name) === name))
  );
}
