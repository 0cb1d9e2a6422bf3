/** Resource bundles that the image does not hold. */
import { type BundleParts, partsOf } from '../../input/resources/bundles.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callText, failure, lookupsOf, uncertainty } from '../lookups.ts';
import { isKnownText } from '../values/value.ts';

const GET_BUNDLE = 'java.util.ResourceBundle#getBundle';

function partsIn({ build: { program, hierarchy }, catalog }: Inspection, name: string): BundleParts {
  const isBundleClass = (className: string): boolean =>
    hierarchy.find(className)?.isSubtypeOf(hierarchy.get('java.util.ResourceBundle')) ?? false;
  return partsOf({ name }, program, catalog, isBundleClass);
}

/** The names of a bundle's classes and files, by whether the image holds them. */
function presenceOf({ builder, included }: Inspection, { classes, files }: BundleParts): [string, boolean][] {
  return [
    ...classes.map((name): [string, boolean] => [name, builder.registries.isRegistered('reflection', name)]),
    ...files.map(({ name }): [string, boolean] => [name, included.has(name)]),
  ];
}

export const unregisteredBundles: Rule = (inspection) =>
  lookupsOf(inspection, [GET_BUNDLE], [0]).flatMap((lookup) => {
    const id = 'unregistered-bundle';
    const [name] = lookup.values;
    if (!isKnownText(name)) return uncertainty(inspection, lookup.call, id, 'the name is only known at run time');
    if (inspection.included.has(`${name.replaceAll('.', '/')}.properties`)) return [];
    const presence = presenceOf(inspection, partsIn(inspection, name));
    if (presence.length === 0 || presence.some(([, isHeld]) => isHeld)) return [];
    const message = `${callText(lookup.call)} will throw for ${name}, which the image does not hold`;
    const metadata = { resources: [{ bundle: name }] };
    return failure(inspection, lookup.origin, { id, subject: name, message, metadata });
  });
