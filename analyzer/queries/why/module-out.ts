/** Why a module is not in the boot layer. */
import type { Image } from '../../../model/image.ts';
import type { LayerPolicy, ModuleFact } from '../../../model/module.ts';
import { sourceName } from '../../../model/readable.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { isApplication } from '../../derivations/facts.ts';
import { modulesByName } from '../../image/layer-view.ts';
import { unreachableClasses } from '../unreachable.ts';
import { isUncompiled } from './caveats.ts';
import type { Answer, Fix, Statement } from './explanation.ts';
import { moveToModulePath } from './fixes.ts';
import { addModule, OMITTED_BY_GRAALVM, usesOf } from './module-in.ts';
import { nearestOf } from './nearest-miss.ts';

/** Undefined when no input has heard of it. */
export function moduleOut(image: Image, name: string, policy: LayerPolicy): Answer | undefined {
  const module = modulesByName(image).get(name);
  const summary = `Module ${name} is not in the boot layer${policy === 'closure' ? '' : ` (--layer ${policy})`}.`;
  const rest = module ? idle(image, module, policy) : unobserved(image, name, policy);
  return rest && { status: 'out', summary, ...rest };
}

type Rest = Pick<Answer, 'reasons' | 'fixes'>;

function unobserved(image: Image, name: string, policy: LayerPolicy): Rest | undefined {
  const required = requirements(image, name, policy);
  const misplaced = image.misses.classPathModules.find((each) => each.name === name);
  if (misplaced) {
    const source = image.sources[misplaced.source];
    const would = misplaced.automatic ? 'would be this automatic module on the module path' : 'declares it';
    const message = `${source.name} ${would}, but is on the class path, where every JAR is part of the unnamed module`;
    return {
      reasons: [{ id: 'wrong-path', message }, ...required],
      fixes: [moveToModulePath(source, `--add-modules=${name}`)],
    };
  }
  if (required.length === 0) return undefined;
  return {
    reasons: [{ id: 'no-path', message: 'Neither the module path nor the JDK has it' }, ...required],
    fixes: [{ message: 'Put its JAR on the module path, and add it to the layer', add: [`--add-modules=${name}`] }],
  };
}

function idle(image: Image, module: ModuleFact, policy: LayerPolicy): Rest {
  const { name } = module.descriptor;
  const required = requirements(image, name, policy);
  const fixes = [addModule(name), ...requireIt(image, module, policy)];
  const limited = module.observable ? [] : [LIMITED];
  if (module.uses.length > 0) {
    const unresolved = {
      id: 'unresolved',
      message: 'It is used, but `java` resolves only the roots and what they need',
    };
    const left = policy === 'graalvm' ? OMITTED_BY_GRAALVM : unresolved;
    return { reasons: [...limited, left, ...required, ...usesOf(image, module)], fixes };
  }
  const source = image.sources[module.source];
  const where = isApplication(source) ? `It is on the module path, as ${sourceName(source)}` : 'It is part of the JDK';
  const unrequired = required.some(({ id }) => id === 'policy') ? '' : ', and nothing in the layer requires it';
  const strictly = required.some(({ id }) => id === 'only-static') ? ' at run time' : '';
  const unused = {
    id: 'unused',
    message: `${where}, but no class of it is ${isUncompiled(image) ? 'known to be ' : ''}reachable${unrequired}${strictly}`,
  };
  const nearest = nearestOf(
    image,
    unreachableClasses(image, (_, holder) => holder === module.source),
  );
  return {
    reasons: [
      ...limited,
      unused,
      ...required,
      ...readers(image, module, policy),
      ...twins(image, module),
      ...nearest.reasons,
    ],
    // Where code is refused the module, merely adding it to the layer would leave that code failing.
    fixes: nearest.reasons.some(({ id }) => id === 'inaccessible') ? nearest.fixes : fixes,
  };
}

const LIMITED: Statement = {
  id: 'limited',
  message: '`--limit-modules` hides it: no module that it names requires this one',
};

/** Who requires it, and why that is not enough. */
function requirements(image: Image, name: string, policy: LayerPolicy): Statement[] {
  const members = new Set(image.layers[policy].map((member) => member.name));
  // That one idle module of the JDK requires another is no news.
  const relevant = image.modules.filter(
    ({ descriptor, source, builder }) =>
      !builder && (members.has(descriptor.name) || isApplication(image.sources[source])),
  );
  const clauses = relevant.flatMap(({ descriptor }) =>
    descriptor.requires
      .filter((requires) => requires.name === name)
      .map((requires) => ({ by: descriptor.name, optional: requires.static, present: members.has(descriptor.name) })),
  );
  const statement = (
    id: string,
    test: (clause: (typeof clauses)[number]) => boolean,
    say: (who: string, count: number) => string,
  ): Statement[] => {
    const names = clauses.filter(test).map(({ by }) => by);
    return names.length === 0 ? [] : [{ id, message: say(listed(names), names.length) }];
  };
  return [
    ...statement(
      'policy',
      ({ present, optional }) => present && !optional,
      (who, count) =>
        `${who} ${agreeing(count, 'requires', 'require')} it, which \`--layer ${policy}\` does not follow`,
    ),
    ...statement(
      'only-static',
      ({ present, optional }) => present && optional,
      (who, count) =>
        `${who} ${agreeing(count, 'has', 'have')} \`requires static ${name}\`, which counts only when compiling`,
    ),
    ...statement(
      'requirer-out',
      ({ present }) => !present,
      (who, count) => `It is required by ${who}, which ${agreeing(count, 'is', 'are')} not in the layer either`,
    ),
  ];
}

/** The class path and automatic modules read every module, which looks like a dependency and is none. */
function readers(image: Image, module: ModuleFact, policy: LayerPolicy): Statement[] {
  if (!isApplication(image.sources[module.source])) return [];
  const modules = modulesByName(image);
  const automatic = image.layers[policy].filter(({ name }) => modules.get(name)?.descriptor.kind === 'automatic');
  const unnamed = image.sources.some(({ kind }) => kind === 'class-path');
  const who = [...(unnamed ? ['the class path'] : []), ...automatic.map(({ name }) => `the automatic module ${name}`)];
  if (who.length === 0) return [];
  const message = `It is read only by ${listed(who)}, and reading every module brings none of them in`;
  return [{ id: unnamed ? 'only-unnamed' : 'only-automatic', message }];
}

/** A second JAR with the same module, which may be the one that the user has in mind. */
function twins(image: Image, { descriptor, source }: ModuleFact): Statement[] {
  return image.sources
    .filter(({ module }, index) => module === descriptor.name && index !== source)
    .map(({ path }) => ({
      id: 'shadowed',
      message: 'Another module of this name is shadowed by it',
      place: { file: path },
    }));
}

function requireIt(image: Image, { descriptor: { name } }: ModuleFact, policy: LayerPolicy): Fix[] {
  const main = image.modules.find(({ uses }) => uses.some(({ kind }) => kind === 'main'))?.descriptor;
  if (!main || main.kind === 'automatic' || policy === 'reachable') return [];
  const optional = main.requires.some((requires) => requires.name === name);
  const edit = optional ? `Drop \`static\` from \`requires static ${name};\` in` : `Add \`requires ${name};\` to`;
  return [{ message: `${edit} the module-info.java of ${main.name}` }];
}
