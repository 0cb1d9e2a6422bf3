/**
 * A framework that processes the application has chosen the metadata for its libraries. Curing every note about their
 * code would add some ten megabytes to a Spring service that works, so `fix` leaves those notes alone.
 */
import type { Finding } from '../../model/finding.ts';
import { ownersIn } from '../image/owners.ts';
import { type Inspection, perInspection } from './inspection.ts';

const ownerIn = perInspection(({ image }) => ownersIn(image));

export function leftToFramework(inspection: Inspection, finding: Finding): Finding {
  const { image, ownership } = inspection;
  const { severity, metadata, options } = finding;
  if (!ownership.framework || severity !== 'note' || !(metadata || options)) return finding;
  const { source, library } = ownerIn(inspection)(finding);
  if (!source || !library || ownership.ofSource(image.sources.indexOf(source)) === 'library') return finding;
  const cure = options?.join(' ') ?? 'the entries that `check --all --emit-metadata` writes for it';
  return {
    ...finding,
    leftTo: ownership.framework,
    fix: `${ownership.framework} has left this out, and so does \`preimage fix\`. If it does fail, add ${cure}.`,
  };
}
