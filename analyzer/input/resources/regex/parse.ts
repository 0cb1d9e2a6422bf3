/** The syntax of `java.util.regex.Pattern`. */
import { LIMITS } from '../../../../model/limits.ts';
import { PatternError } from '../name-pattern.ts';
import { parseBoundary } from './boundaries.ts';
import { caseFolding, parseCharacter } from './characters.ts';
import { Cursor } from './cursor.ts';
import type { Tree } from './tree.ts';

const EMPTY: Tree = { kind: 'sequence', parts: [] };
const MAX_COUNT = 2 ** 31 - 1;

export function parseRegex(source: string): Tree {
  const cursor = new Cursor(source);
  const groupsByName = new Map<string, number>();
  let groups = 0;
  let depth = 0;

  function nested<T>(parse: () => T): T {
    if (++depth > LIMITS.regexNesting) throw new PatternError(`nests more than ${LIMITS.regexNesting} deep`);
    const parsed = parse();
    depth--;
    return parsed;
  }

  function parseChoice(): Tree {
    const parts = [parseSequence()];
    while (cursor.token(/\|/y)) parts.push(parseSequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  function parseSequence(): Tree {
    const parts: Tree[] = [];
    while (!cursor.token(/(?=[|)])|$/y)) {
      // Flags last until the enclosing group ends.
      const flags = cursor.token(/\(\?([idmsuxUc]*)(?:-([idmsuxUc]*))?\)/y);
      if (flags) setFlags(flags);
      else parts.push(parseQuantifier(parseAtom()));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  function setFlags([, on, off = '']: RegExpExecArray): void {
    cursor.flags = [...new Set(cursor.flags + on)].filter((flag) => !off.includes(flag)).join('');
  }

  function parseAtom(): Tree {
    const dangling = cursor.token(/[*+?]/y);
    if (dangling) cursor.fail(`${dangling[0]} has nothing to repeat`);
    if (cursor.token(/(?=\{)/y)) return EMPTY;
    if (cursor.token(/\(/y)) return nested(parseGroup);
    const unsupported = cursor.token(/\\X|\\N\{|\\b\{g\}/y);
    if (unsupported) throw new PatternError(`uses ${unsupported[0].slice(0, 2)}, which is not supported`);
    return parseReference() ?? parseBoundary(cursor) ?? parseCharacter(cursor, nested);
  }

  function parseGroup(): Tree {
    const outerFlags = cursor.flags;
    const wrap = parseGroupKind();
    const body = parseChoice();
    cursor.expect(/\)/y, 'a group is not closed');
    cursor.flags = outerFlags;
    return wrap(body);
  }

  function parseGroupKind(): (body: Tree) => Tree {
    const look = cursor.token(/\?(<?)([=!])/y);
    if (look) return (body) => ({ kind: 'look', behind: look[1] === '<', negated: look[2] === '!', body });
    if (cursor.take(/\?>/y)) return (body) => ({ kind: 'atomic', body });
    const flags = cursor.take(/\?([idmsuxUc]*)(?:-([idmsuxUc]*))?:/y);
    if (flags) {
      setFlags(flags);
      return (body) => body;
    }
    const name = cursor.expect(/\?<([a-z][a-z0-9]*)>|(?!\?)/iy, 'a group starts with an unknown (?').at(1);
    const group = ++groups;
    if (name && groupsByName.has(name)) cursor.fail(`two groups are named ${name}`);
    if (name) groupsByName.set(name, group);
    return (body) => ({ kind: 'capture', group, body });
  }

  function parseReference(): Tree | undefined {
    const [, digit, name] = cursor.token(/\\([1-9])|\\k<([a-zA-Z0-9]+)>/y) ?? [];
    if (!digit && !name) return undefined;
    let group = digit ? Number(digit) : (groupsByName.get(name) ?? cursor.fail(`no group is named ${name}`));
    // A further digit belongs to the number only if there are so many groups.
    while (digit && group * 10 <= groups) {
      const further = cursor.take(new RegExp(`[0-${Math.min(9, groups - group * 10)}]`, 'y'));
      if (!further) break;
      group = group * 10 + Number(further[0]);
    }
    return { kind: 'reference', group, fold: caseFolding(cursor) };
  }

  function parseQuantifier(body: Tree): Tree {
    const sign = cursor.token(/[*+?{]/y)?.[0];
    if (!sign) return body;
    const [min, max] = sign === '{' ? parseCounts() : [sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity];
    const mode = cursor.token(/[?+]/y)?.[0];
    if (mode !== '+') return { kind: 'repeat', body, min, max, lazy: mode === '?' };
    // A possessive quantifier gives nothing back, not even from within one round.
    const round: Tree = body.kind === 'char' ? body : { kind: 'atomic', body };
    return { kind: 'atomic', body: { kind: 'repeat', body: round, min, max, lazy: false } };
  }

  function parseCounts(): [number, number] {
    const [, low, high = low] = cursor.take(/(\d+)(?:,(\d*))?\}/y) ?? cursor.fail('{ starts no count such as {2,5}');
    const [min, max] = [Number(low), high === '' ? MAX_COUNT : Number(high)];
    return min > max || max > MAX_COUNT ? cursor.fail(`{${low},${high}} is not a range of counts`) : [min, max];
  }

  const tree = parseChoice();
  cursor.expect(/$/y, 'a ) closes no group');
  return tree;
}
