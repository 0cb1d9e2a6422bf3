/** The smallest changes that bring something in. */
import type { Denial } from '../../../model/access.ts';
import { parseSignature } from '../../../model/descriptors.ts';
import type { Image, SourceFact } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { globOf } from '../../../model/resource.ts';
import { fixContextOf } from '../../image/fix-context.ts';
import { waysToGrant } from '../../input/modules/access-fix.ts';
import type { Fix } from './explanation.ts';

export function moveToModulePath({ name, path }: SourceFact, ...more: string[]): Fix {
  return {
    message: `Move ${name} from the class path to the module path`,
    remove: [{ file: path }],
    add: [`--module-path=${path}`, ...more],
  };
}

export function registerClass(type: string): Fix {
  return { message: 'If it is loaded by name, register it for reflection', metadata: { reflection: [{ type }] } };
}

/** An instance method is compiled only for a class that has an instance, which `allocate` provides. */
export function registerMethod(method: string, allocate: boolean): Fix {
  const { owner, name, descriptor } = parseMethod(method);
  const selector = { name, ...(descriptor !== '' && { parameterTypes: parseSignature(descriptor).parameters }) };
  return {
    message: 'If it is called by reflection, register it',
    metadata: { reflection: [{ type: owner, ...(allocate && { unsafeAllocated: true }), methods: [selector] }] },
  };
}

export function includeResource(name: string, module: string | undefined): Fix {
  return { message: 'Include it', metadata: { resources: [globOf(name, module)] } };
}

/** The lines for `module-info.java`, and the flags. */
export function grantAccess(image: Image, { missing }: Pick<Denial, 'missing'>): Fix[] {
  const { edit, flags } = waysToGrant(missing, fixContextOf(image));
  return [...(edit ? [{ message: edit }] : []), ...(flags ? [{ message: 'Grant the access', add: flags }] : [])];
}
