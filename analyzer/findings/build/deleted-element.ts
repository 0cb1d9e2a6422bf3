/** Code that uses what a substitution deletes. The builder leaves that to fail at run time, unless it is told not to. */
import type { Finding } from '../../../model/finding.ts';
import { parseMethod } from '../../../model/names.ts';
import { formatPlace } from '../../../model/place.ts';
import { flagOption } from '../../../model/request.ts';
import { isLive } from '../../image/unreachable/guards.ts';
import { Access } from '../../input/classfile/access.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { isFieldAccess } from '../../ir/instructions.ts';
import { irOf } from '../../ir/ir-of.ts';
import type { JavaField, JavaMethod } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { failure } from '../lookups.ts';
import { distinctSites } from '../sites.ts';

const ID = 'deleted-element';
const FIX = 'Keep that code out of the image: guard it with ImageInfo.inImageCode(), or substitute its caller.';

export const deletedElements: Rule = (inspection) => {
  const { build, ownership } = inspection;
  const { request } = build;
  const failsTheBuild = !flagOption(
    request,
    'ReportUnsupportedElementsAtRuntime',
    request.release.defersUnsupportedElements,
  );
  const firstOf = (sites: readonly Site[]): Site[] => distinctSites(sites, ownership).slice(0, 1);

  const ofProgram = [...build.deletions].flatMap(([subject, { message: why, place }]) =>
    firstOf(usesOf(inspection, subject)).map((site): Finding => {
      const cause = `${subject} is reachable, and ${place.entry ?? formatPlace(place)} deletes it${why ? ` ("${why}")` : ''}`;
      const finding = failure(inspection, site, { id: ID, subject, message: `This will throw: ${cause}.`, fix: FIX });
      return failsTheBuild ? { ...finding, severity: 'error', message: `The build will fail: ${cause}.` } : finding;
    }),
  );
  const ofJdk = removedFromJdk(inspection).flatMap((method) => {
    const callers = inspection.fixedPoint.calls
      .callsOf(method)
      .filter((site) => ownership.ofType(site.method.owner) !== 'jdk');
    const report = {
      id: ID,
      subject: `${method}`,
      message: `This will throw: an image does not support ${method}.`,
      fix: FIX,
    };
    return firstOf(callers).map((site) => failure(inspection, site, report));
  });
  return [...ofProgram, ...ofJdk];
};

function usesOf(inspection: Inspection, element: string): Site[] {
  const { reachable, fixedPoint } = inspection;
  const { owner, name, descriptor } = element.includes('#')
    ? parseMethod(element)
    : { owner: element, name: '', descriptor: '' };
  const type = reachable.get(owner);
  const isMeant = (member: JavaMethod | JavaField): boolean => name === '' || member.name === name;
  const methods = type?.methods.filter((it) => isMeant(it) && (name === '' || it.descriptor === descriptor)) ?? [];
  const fields =
    type?.fields.filter((it) => isMeant(it) && descriptor === '' && fixedPoint.discoveries.isRead(it)) ?? [];
  return [
    ...methods.flatMap((method) => fixedPoint.calls.callersOf(method)),
    ...fields.flatMap((field) => accessesOf(inspection, field)),
  ];
}

/** The engine does not keep where a field is read, so this searches the code. It is rarely needed. */
function accessesOf({ fixedPoint, ownership }: Inspection, field: JavaField): Site[] {
  const sites: Site[] = [];
  for (const method of fixedPoint.methods.filter(({ owner }) => ownership.ofType(owner) !== 'jdk')) {
    unlessMalformed(() => {
      const ir = irOf(method);
      for (let value = 0; ir && value < ir.valueCount; value++) {
        const member = isFieldAccess(ir.op(value)) ? ir.member(value) : undefined;
        if (member?.name !== field.name || member.owner !== field.owner.name) continue;
        const live = fixedPoint.liveRangesOf(method);
        if (!live || isLive(live, ir.bci(value))) sites.push({ method, bci: ir.bci(value) });
      }
    });
  }
  return sites;
}

/** The public methods of the JDK in whose place the profile has nothing at all, not even a return. */
function removedFromJdk({ fixedPoint, profile, ownership }: Inspection): JavaMethod[] {
  return fixedPoint.methods.filter((method) => {
    const { owner, name, descriptor, flags } = method;
    if (!(flags & owner.flags & Access.Public) || !fixedPoint.isReplaced(method) || ownership.ofType(owner) !== 'jdk')
      return false;
    const summary = profile.classEntry(owner.name)?.replaced?.[name + descriptor];
    return summary !== undefined && summary.steps === undefined && summary.returns === undefined;
  });
}
