import { position, zeros, type Matrix } from '../linalg/matrix.js';

/** For each variable, the pairs (position in A0, power) whose product is that variable. */
export type Recipe = readonly (readonly (readonly [shift: number, power: number])[])[];

/** Stands in for an exact zero that is divided by, which keeps the direction of a far point. */
const NEARLY_ZERO = 1e-30;

/** From the paper's integers m_{j,l}. The power of the monomial 1 makes each product scale-free. */
export function recipeOf(combinations: readonly (readonly number[])[]): Recipe {
  return combinations.map((weights) => {
    const total = weights.slice(1).reduce((sum, weight) => sum + weight, 0);
    return [-total, ...weights.slice(1)]
      .map((power, shift) => [shift, power] as const)
      .filter(([, power]) => power !== 0);
  });
}

/** For A0 = {0, e_1, …, e_n}, in that order. */
export function plainRecipe(dimension: number): Recipe {
  return Array.from({ length: dimension }, (_, j) => [
    [0, -1],
    [j + 1, 1],
  ]);
}

/** One point per column of `monomials`, each proportional to ζ^{A0}. Entries may overflow. */
export function coordinatesOf(monomials: Matrix, recipe: Recipe): Matrix {
  const points = zeros(recipe.length, monomials.cols, true);
  const { data, cols, stride } = monomials;
  const step = 2 * points.stride;
  recipe.forEach((factors, j) => {
    for (let col = 0; col < cols; col++) points.data[2 * j + col * step] = 1;
    for (const [shift, power] of factors) {
      const start = position(monomials, shift, 0);
      for (let col = 0, to = 2 * j; col < cols; col++, to += step) {
        let a = data[start + 2 * col * stride];
        let b = data[start + 2 * col * stride + 1];
        if (power < 0) {
          if (Math.abs(a) + Math.abs(b) < NEARLY_ZERO) a = NEARLY_ZERO;
          const square = a * a + b * b;
          a /= square;
          b /= -square;
        }
        for (let k = Math.abs(power); k > 0; k--) {
          const re = points.data[to];
          points.data[to] = re * a - points.data[to + 1] * b;
          points.data[to + 1] = re * b + points.data[to + 1] * a;
        }
      }
    }
  });
  return points;
}
