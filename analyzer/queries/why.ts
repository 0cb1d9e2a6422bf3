/** Why something is in an image, or why it is not. No query needs Node, so a browser can ask too. */
import type { Image } from '../../model/image.ts';
import { legacyFilesOf } from '../../model/legacy-metadata.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { needsLegacyMetadata } from '../../model/release.ts';
import type { Subject, SubjectKind } from '../../model/subject.ts';
import { classNamed, factsNamed } from '../derivations/facts.ts';
import { contentOf } from './subjects/presence.ts';
import { classesLike, parseSubject, resolveSubject, splitMethod, type WrittenSubject } from './subjects/resolve.ts';
import { suggestSubjects } from './subjects/suggestions.ts';
import { withCaveats } from './why/caveats.ts';
import { classIn, methodIn } from './why/code-in.ts';
import { classOut, methodOut, shadowNotes } from './why/code-out.ts';
import type { Answer, Explanation, Fix } from './why/explanation.ts';
import { whyJar, whyPackage } from './why/groups.ts';
import { withLookups } from './why/lookups.ts';
import { moduleIn } from './why/module-in.ts';
import { moduleOut } from './why/module-out.ts';
import { withNeed } from './why/needs.ts';
import { resourceIn } from './why/resource-in.ts';
import { resourceOut } from './why/resource-out.ts';

export interface WhyOptions {
  /** The rule for the boot layer, which matters to modules only. */
  readonly layer?: LayerPolicy;
}

/**
 * Text may be `KIND:NAME` or a bare name, and may abbreviate: `Main#run(String)`. A `Subject` is taken literally.
 * A name that fits nothing, or several things, gets the status `unknown` and suggestions.
 */
export function why(image: Image, subject: Subject | string, { layer = 'closure' }: WhyOptions = {}): Explanation {
  const written = typeof subject === 'string' ? parseSubject(subject) : subject;
  const found = typeof subject === 'string' ? resolveSubject(image, subject) : [subject];
  const meant = found.length === 1 ? found[0] : { kind: written.kind ?? guessKind(written.name), name: written.name };
  const answer =
    found.length > 1 ? ambiguous(written, found) : (answerFor(image, meant, layer) ?? unknown(image, written));
  const {
    status,
    summary,
    reasons = [],
    fixes = [],
    suggestions = [],
  } = found.length > 1 ? answer : withCaveats(image, meant, withLookups(image, meant, withNeed(image, meant, answer)));
  return { subject: meant, status, summary, reasons, fixes: fixes.map((fix) => withFiles(image, fix)), suggestions };
}

function withFiles({ build }: Image, fix: Fix): Fix {
  if (!fix.metadata || !needsLegacyMetadata(build.profile.jdk)) return fix;
  return { ...fix, files: Object.fromEntries(legacyFilesOf(fix.metadata).map(({ name, content }) => [name, content])) };
}

function answerFor(image: Image, { kind, name }: Subject, layer: LayerPolicy): Answer | undefined {
  switch (kind) {
    case 'module': {
      const member = image.layers[layer].find((each) => each.name === name);
      return member ? moduleIn(image, member, layer) : moduleOut(image, name, layer);
    }
    case 'package':
      return whyPackage(image, name);
    case 'jar':
      return whyJar(image, name);
    case 'class': {
      const [fact] = factsNamed(image, { kind, name });
      return fact === undefined ? classOut(image, name) : classIn(image, fact);
    }
    case 'method': {
      if (!name.includes('#')) return undefined;
      const facts = factsNamed(image, { kind, name });
      return facts.length > 0 ? methodIn(image, facts) : methodOut(image, name);
    }
    case 'resource': {
      const { resources } = contentOf(image, { kind, name });
      return resources.length > 0 ? resourceIn(image, resources) : resourceOut(image, name);
    }
  }
}

function guessKind(name: string): SubjectKind {
  if (name.includes('#')) return 'method';
  if (name.endsWith('.jar')) return 'jar';
  if (name.includes('/')) return 'resource';
  return /(^|\.)\p{Lu}/u.test(name) ? 'class' : 'module';
}

function ambiguous({ name }: WrittenSubject, suggestions: readonly Subject[]): Answer {
  const reasons = [{ id: 'ambiguous', message: `${suggestions.length} things have that name` }];
  return { status: 'unknown', summary: `The name ${name} is ambiguous.`, reasons, suggestions };
}

const NO_FIELDS = { id: 'no-fields', message: 'Fields are not recorded: for one, ask about its class' };

function unknown(image: Image, written: WrittenSubject): Answer {
  const { kind, name } = written;
  const suggestions = suggestSubjects(image, written);
  const member = (kind ?? 'method') === 'method' ? splitMethod(name) : undefined;
  const owners = member ? classesLike(image, member.owner) : [];
  const type = owners.length === 1 ? classNamed(image, owners[0]) : undefined;
  // After a dot, a capital begins the name of a nested class.
  if (member && type && (member.marked || !/^\p{Lu}\p{Ll}/u.test(member.name))) {
    const summary = `Class ${type.name} declares no method ${member.name}${member.parameters}.`;
    const reasons = [...shadowNotes(image, type.name, type.source), ...(member.parameters ? [] : [NO_FIELDS])];
    return { status: 'unknown', summary, reasons, suggestions };
  }
  const summary = kind ? `There is no ${kind === 'jar' ? 'JAR' : kind} ${name}.` : `Nothing is called ${name}.`;
  const message = 'It is on neither the class path nor the module path, and not in the JDK';
  return { status: 'unknown', summary, reasons: [{ id: 'no-path', message }], suggestions };
}
