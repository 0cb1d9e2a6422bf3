export interface Equation {
  readonly terms: readonly number[];
  readonly value: number;
  readonly weight: number;
}

const SWEEPS = 50_000;

/** The coefficients, none below zero, with the least weighted sum of squared errors. By coordinate descent. */
export function nonNegativeLeastSquares(equations: readonly Equation[]): number[] {
  const columns = [...equations[0].terms.keys()];
  const gram = columns.map(() => columns.map(() => 0));
  const moments = columns.map(() => 0);
  for (const { terms, value, weight } of equations) {
    for (const i of columns) {
      if (terms[i] === 0) continue;
      moments[i] += weight * terms[i] * value;
      for (const j of columns) gram[i][j] += weight * terms[i] * terms[j];
    }
  }
  const solution = columns.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    let change = 0;
    for (const i of columns) {
      if (gram[i][i] === 0) continue;
      const next = Math.max(0, solution[i] + (moments[i] - dot(gram[i], solution)) / gram[i][i]);
      change = Math.max(change, Math.abs(next - solution[i]) / (next + 1));
      solution[i] = next;
    }
    if (change < 1e-9) break;
  }
  return solution;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
