/** Reachable classes that two JARs have in different versions. The order of the path decides which one is built. */

import { append } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { classFileOf } from '../../../model/names.ts';
import { listed } from '../../../model/wording.ts';
import { librarySources } from '../../graal/class-lists.ts';
import type { Source } from '../../input/modules/program.ts';
import type { Rule } from '../inspection.ts';

export const duplicateClasses: Rule = ({ build: { program }, image }) => {
  const sources = librarySources(program);
  const winners = new Map<string, { name: string; winner: Source }>();
  for (const { name, source, generated } of sources.length > 1 ? image.classes : []) {
    const winner = program.sources[source];
    if (winner && winner.kind !== 'jdk' && !generated) winners.set(classFileOf(name), { name, winner });
  }
  return sources.flatMap((loser) => {
    const hidden = new Map<Source, string[]>();
    for (const file of loser.container.names()) {
      const { name = '', winner = loser } = winners.get(file) ?? {};
      if (winner === loser || areEqual(winner, loser, file)) continue;
      append(hidden, winner, name);
    }
    return [...hidden].map(([winner, names]) => findingFor(winner, loser, names.sort()));
  });
};

function areEqual({ container: a }: Source, { container: b }: Source, file: string): boolean {
  return (
    a.sizeOf(file) === b.sizeOf(file) && Buffer.compare(a.read(file) ?? Buffer.of(), b.read(file) ?? Buffer.of()) === 0
  );
}

function findingFor(winner: Source, loser: Source, names: readonly string[]): Finding {
  return {
    id: 'duplicate-class',
    severity: 'warning',
    subject: names[0],
    message: `${winner.name} and ${loser.name} have different versions of ${listed(names)}; the image gets ${winner.name}'s.`,
    fix: 'Exclude one of the two, or align their versions.',
    place: { file: loser.container.path, entry: classFileOf(names[0]) },
    premise: { kind: 'class', name: names[0] },
  };
}
