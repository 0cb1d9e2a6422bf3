import { packageOf } from '../../../../model/names.ts';
import { type BuildRequest, flagOption, listOption } from '../../../../model/request.ts';

const SUBPACKAGES = '...';

/** What `Class.desiredAssertionStatus` says in the image, after `-ea`, `-da`, `-esa` and `-dsa`. */
export function assertionStatus(request: BuildRequest): (className: string, inJdk: boolean) => boolean {
  const scopes = new Map(
    listOption(request, 'RuntimeAssertions').map(({ value }) => [value.slice(1), value[0] === '+']),
  );
  const system = flagOption(request, 'RuntimeSystemAssertions');
  return (className, inJdk) => {
    let home = packageOf(className);
    let status = scopes.get(className) ?? scopes.get(home + SUBPACKAGES);
    while (status === undefined && home.includes('.')) {
      home = packageOf(home);
      status = scopes.get(home + SUBPACKAGES);
    }
    return status ?? (inJdk ? system : (scopes.get('') ?? false));
  };
}
