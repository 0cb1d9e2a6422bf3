/** What the prediction does not cover may change an answer, and the answer says so. */
import type { Diagnostic } from '../../../model/diagnostic.ts';
import type { Image } from '../../../model/image.ts';
import { classOfName, packageOf } from '../../../model/names.ts';
import type { Subject } from '../../../model/subject.ts';
import { agreeing } from '../../../model/wording.ts';
import type { Answer, Statement } from './explanation.ts';

/** Options that can only add to an image. Any other that is not modelled can also take something out. */
const ONLY_ADD =
  /^(--pgo-|-H:(\+|Additional|PremainClasses))(?!ClosedTypeWorld|LocalizationOptimizedMode|UseExperimental)/;
/** Options that change the JDK's part of an image alone. */
const WITHIN_JDK =
  /^(--pgo-|-H:[+-]?(AllowJRTFileSystem|DefaultCharset|DisableURLProtocols|JDWP|JVMTI|MetadataTracing|VectorAPI))/;

/** Is a module on the path only as source? Its code may then reach anything. */
export function isUncompiled(image: Image): boolean {
  return image.gaps.some(({ id }) => id === 'uncompiled-module');
}

export function withCaveats(image: Image, subject: Subject, answer: Answer): Answer {
  const { status, reasons = [] } = answer;
  if (isUncompiled(image)) {
    const message = 'Reachability is unknown, as some modules are not compiled: only their `requires` clauses count';
    const caveat = { id: 'uncompiled', message };
    if (subject.kind === 'module' || status === 'in') return { ...answer, reasons: [...reasons, caveat] };
    return { status: 'unknown', summary: 'That cannot be told before compiling.', reasons: [caveat] };
  }
  // The command line and the module descriptors decide these, whatever is reachable.
  if (status === 'unknown' || reasons[0]?.id === 'root' || reasons[0]?.id === 'no-path') return answer;
  const caveats = image.gaps.flatMap((gap) => caveatOf(image, gap, subject, status));
  return { ...answer, reasons: [...reasons, ...caveats, ...(status === 'out' ? featureCaveat(image) : [])] };
}

function caveatOf(image: Image, gap: Diagnostic, subject: Subject, status: 'in' | 'out'): Statement[] {
  const caveat = (message: string): Statement[] => [{ id: 'gap', message, ...(gap.place && { place: gap.place }) }];
  if (gap.id === 'option-not-modelled') {
    const option = gap.place?.argument ?? '';
    if (status === 'in' && ONLY_ADD.test(option)) return [];
    if (WITHIN_JDK.test(option) && isOutsideJdk(image, subject)) return [];
    return caveat(
      `${option.split('=')[0] || 'An option'} is not modelled, and may ${status === 'in' ? 'take it out' : 'bring it in'}`,
    );
  }
  const bears =
    (gap.id === 'metadata-not-modelled' && status === 'out') ||
    (gap.id === 'slow-pattern' && subject.kind === 'resource') ||
    (gap.id !== 'feature-not-modelled' && gap.message.split(/[\s,#]/).includes(classOfName(subject.name)));
  return bears ? caveat(`The answer may be wrong. ${gap.message.replace(/\.$/, '')}`) : [];
}

function featureCaveat({ gaps }: Image): Statement[] {
  const count = gaps.filter(({ id }) => id === 'feature-not-modelled').length;
  const features = agreeing(count, 'a Feature', `${count} Features`);
  const message = `The build runs ${features} that preimage may not see through, which may add it all the same (see \`preimage analyze\`)`;
  return count > 0 ? [{ id: 'gap', message }] : [];
}

function isOutsideJdk(image: Image, { kind, name }: Subject): boolean {
  const jdk = image.modules.filter(({ source }) => image.sources[source]?.kind === 'jdk').map((it) => it.descriptor);
  switch (kind) {
    case 'jar':
      return true;
    case 'module':
      return !jdk.some((module) => module.name === name);
    case 'resource':
      return !image.misses.resources.some(
        (names, source) => image.sources[source].kind === 'jdk' && names.includes(name),
      );
    default: {
      const packageName = kind === 'package' ? name : packageOf(classOfName(name));
      return !jdk.some(({ packages }) => packages.includes(packageName));
    }
  }
}
