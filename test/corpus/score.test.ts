import { describe, expect, test } from 'vitest';
import { answerFileOf } from '../../corpus/cases.ts';
import { parseFacts, ROW_NAMES, readFacts, score } from '../../corpus/score.ts';
import { dropsOf } from '../../corpus/stored-scores.ts';

const facts = (...lines) => parseFacts(lines.map((line) => line.replaceAll(' ', '\t')).join('\n'));

describe('score', () => {
  test('counts what was missed and what is too much', () => {
    const truth = facts('method a.A#one()V', 'method a.A#two()V', 'method a.A#three()V', 'method a.A#four()V');
    expect(score(truth, facts('method a.A#one()V', 'method a.A#five()V'))['app methods']).toEqual({
      size: 4,
      recall: 25,
      precision: 50,
      missed: ['a.A#two()V', 'a.A#three()V', 'a.A#four()V'],
      extra: ['a.A#five()V'],
    });
  });

  test('gives no credit for what hello world holds', () => {
    const rows = score(readFacts(answerFileOf('jdk-https')), readFacts(answerFileOf('hello')));
    expect([rows['jdk classes'].recall, rows['jdk methods'].recall]).toEqual([0, 0]);
  });

  test('counts an inlined method neither way, and skips generated classes and those of the builder', () => {
    const truth = facts('method a.A#tiny()V inlined', 'method a.A$$Lambda/0x1#run()V', 'method com.oracle.svm.B#c()V');
    const perfect = { size: 0, recall: 100, precision: 100, missed: [], extra: [] };
    expect(score(truth, facts())['app methods']).toEqual(perfect);
    expect(score(truth, facts('method a.A#tiny()V'))['app methods']).toEqual(perfect);
  });
});

test('a drop is a fall of more than half a point', () => {
  const rows = score(facts('layer a', 'layer b'), facts('layer a'));
  const stored = (recall) => ({
    ...Object.fromEntries(ROW_NAMES.map((row) => [row, [100, 100]])),
    layer: [recall, 90],
  });
  expect(dropsOf(rows, stored(50.5))).toEqual([]);
  expect(dropsOf(rows, stored(50.51))).toEqual(['layer: recall fell from 50.51 to 50.00']);
});
