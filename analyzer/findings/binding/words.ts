/** The words with which code and files may name a member, as `wordOf` spells them. */
import { groupBy, memoized } from '../../../model/collections.ts';
import type { Source } from '../../input/modules/program.ts';
import { Op } from '../../ir/instructions.ts';
import { textOf } from '../files/file-text.ts';
import { isOwn } from '../files/named-resources.ts';
import { resourceIndexOf } from '../files/resource-index.ts';
import { perInspection } from '../inspection.ts';
import { wordOf } from '../members.ts';
import { namesInCode, ownStringsOf, stringsInAnnotations, stringsOfClass, textsAt } from '../strings.ts';
import type { Body } from '../values/body.ts';

/** A sentence names no member. A name stands alone, or in an expression, where a dot, a bracket or a sign is next to it. */
const IDENTIFIER = /^\w+$|(?<=[.{:#$|])[A-Za-z_]\w*|[A-Za-z_]\w*(?=[(=])/g;

/** Those of the strings in the application's code and annotations. */
export const ownWordsOf = perInspection((inspection) => {
  const inCode = ownStringsOf(inspection).map(({ text }) => text);
  return wordsOfTexts([...inCode, ...inspection.ownClasses.flatMap(stringsInAnnotations)]);
});

/** Those of the application's files in the image. */
export const ownFileWordsOf = perInspection((inspection) => {
  const { all } = resourceIndexOf(inspection.build.program);
  const texts = all.filter((file) => inspection.included.has(file.name) && isOwn(inspection, file)).map(textOf);
  return {
    words: new Set(texts.flatMap(({ words }) => [...words])),
    selectors: new Set(texts.flatMap(({ selectors = [] }) => [...selectors])),
  };
});

/** The strings in the code of a JAR, as they are written. */
export const stringsBySource = perInspection((inspection) => {
  const held = groupBy(namesInCode(inspection), ({ method }) => inspection.build.program.sourceOf(method.owner.name));
  return memoized((source: Source) => new Set(held.get(source)?.map(({ text }) => text)));
});

export function wordsIn(body: Body): ReadonlySet<string> {
  // Before Java 5, a class literal was compiled to a call of this method.
  if (body.method.name === 'class$') return wordsOfTexts(stringsOfClass(body.method.owner));
  return wordsOfTexts(body.all(Op.String).flatMap((variable) => textsAt({ body, variable })));
}

function wordsOfTexts(texts: readonly string[]): ReadonlySet<string> {
  return new Set(texts.flatMap((text) => text.match(IDENTIFIER) ?? []).map(wordOf));
}
