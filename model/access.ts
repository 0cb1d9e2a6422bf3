/** What the module system asks of code that uses a class of another module, as data and in words. */
import { ALL_UNNAMED } from './module.ts';

/** One clause of a descriptor, or its flag. `module` is the one that has to declare it. */
export type Permission =
  | { readonly kind: 'reads'; readonly module: string; readonly target: string }
  | PackagePermission
  | { readonly kind: 'uses'; readonly module: string; readonly service: string };

export interface PackagePermission {
  readonly kind: 'exports' | 'opens';
  readonly module: string;
  readonly package: string;
  readonly target: string;
}

/** The module system refuses the class `user` a use of the class `used`. */
export interface Denial {
  readonly user: string;
  readonly used: string;
  /** All that it would take to allow it. Never empty. */
  readonly missing: readonly Permission[];
}

/** A clause that completes "because …". */
export function describeDenial({ missing }: Pick<Denial, 'missing'>): string {
  return missing.map(describeMissing).join(', and ');
}

function describeMissing(permission: Permission): string {
  const { kind, module } = permission;
  if (kind === 'uses') return `module ${module} does not declare that it uses ${permission.service}`;
  const target = permission.target === ALL_UNNAMED ? 'the class path' : `module ${permission.target}`;
  if (kind === 'reads') return `module ${module} does not read ${target}`;
  return `module ${module} does not ${kind === 'opens' ? 'open' : 'export'} ${permission.package} to ${target}`;
}

/** The value of the flag that grants it: `web=store`, `store/store.sql=web`. */
export function grantOf(permission: Exclude<Permission, { kind: 'uses' }>): string {
  const { kind, module, target } = permission;
  return kind === 'reads' ? `${module}=${target}` : `${module}/${permission.package}=${target}`;
}
