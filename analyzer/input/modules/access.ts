/** Which classes the module system hides from which. */
import { ALL_UNNAMED, type PackageAccess } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { Program } from './program.ts';

/** The builder opens it for its own use. */
const OPEN_TO_ALL = 'jdk.internal.reflect';

/** Does `className` lie in a package that its module neither exports nor opens to the module of the class `user`? */
export function isConcealed({ sourceOf, request }: Program, className: string, user: string): boolean {
  const from = sourceOf(user);
  if (!from || from.kind === 'jdk') return false;
  const { descriptor, module } = sourceOf(className) ?? {};
  if (descriptor?.kind !== 'normal' || module === from.module) return false;
  const home = packageOf(className);
  const target = from.module ?? ALL_UNNAMED;
  const isDeclared = (access: PackageAccess): boolean =>
    access.package === home && (access.to.length === 0 || access.to.includes(target));
  if (descriptor.exports.some(isDeclared) || descriptor.opens.some(isDeclared)) return false;
  return (
    home !== OPEN_TO_ALL && !request.accessGrants.some((grant) => grant.package === home && grant.target === target)
  );
}
