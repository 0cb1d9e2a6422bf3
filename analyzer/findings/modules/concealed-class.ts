/** Code that was compiled with `--add-exports` needs the same when the image is built. */
import { ALL_UNNAMED } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import { isConcealed } from '../../input/modules/access.ts';
import type { Rule } from '../inspection.ts';
import { distinctSites, locate } from '../sites.ts';

export const concealedClasses: Rule = ({ build, fixedPoint, ownership }) => {
  const { program } = build;
  const references = fixedPoint.unresolved.filter(({ name, method }) => isConcealed(program, name, method.owner.name));
  return distinctSites(references, ownership).map((reference) => {
    const { name, method } = reference;
    const module = program.sourceOf(name)?.module;
    const subject = `${module}/${packageOf(name)}=${program.sourceOf(method.owner.name)?.module ?? ALL_UNNAMED}`;
    return {
      id: 'concealed-class',
      severity: 'warning',
      subject,
      message: `${method.owner.name} will throw where it uses ${name}, which ${module} does not export to it`,
      fix: `Add --add-exports=${subject}.`,
      ...locate(build, reference),
    };
  });
};
