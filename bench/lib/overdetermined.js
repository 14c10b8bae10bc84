// Overdetermined systems whose number of roots is not the one that their sizes foresee.
import { plantedSystem } from 'eigenroots';
import { times } from './check.js';
import { range } from './classics.js';

/** So many generic combinations of the equations through the roots. */
export function mixedThrough(roots, shape, count, seed = 0) {
  const { polynomials, ...rest } = plantedSystem(shape, { roots }).system;
  const mixed = range(count).map((i) => ({
    exponents: polynomials[0].exponents,
    coefficients: polynomials[0].coefficients.map((_, term) =>
      [0, 1].map((part) =>
        polynomials.reduce(
          (sum, { coefficients }, k) =>
            sum + Math.sin(seed + (i + 1) * (k + 1) ** 2) * coefficients[term][part],
          0,
        ),
      ),
    ),
  }));
  return { ...rest, polynomials: mixed };
}

const over = (z, [a, b]) => times(z, [a / (a * a + b * b), -b / (a * a + b * b)]);

/**
 * A grid whose sides add up to variables + degree + 1. Its first point is the outermost. The values of
 * a polynomial of that degree on it obey one linear relation, in which each point has a `share`.
 */
function grid({ variables, degree }, seed) {
  let nodes = [{ point: [], share: 1 }];
  for (const j of range(variables)) {
    const side = 1 + Math.floor((degree + 1 + j) / variables);
    const values = range(side).map((i) => {
      const angle = j + (2 * Math.PI * (i + 0.3 * Math.sin(seed + 7 * i + j))) / side;
      const size = (i === 0 ? 1.6 : 1) * (1 + 0.2 * Math.sin(seed + 3 * i + 5 * j));
      return [size * Math.cos(angle), size * Math.sin(angle)];
    });
    const apart = values.map(([a, b]) =>
      values.reduce((product, [c, d]) => product * (Math.hypot(a - c, b - d) || 1), 1),
    );
    nodes = nodes.flatMap(({ point, share }) =>
      values.map((value, i) => ({ point: [...point, value], share: share / apart[i] })),
    );
  }
  return nodes;
}

/**
 * The equations through `count` points, which have one root more. By the theorem of Cayley and
 * Bacharach, one that vanishes at all points of the grid but one vanishes there too. A projective
 * map takes one of them out to about `distance`.
 */
export function withExtraRoot(shape, count, distance, seed) {
  const nodes = grid(shape, seed);
  const corner = nodes[0].point;
  const tilt = (1 - 1 / distance) / Math.hypot(...corner.flat()) ** 2;
  const mapped = nodes.map(({ point, share }) => {
    const terms = point.map((z, j) => times(z, [corner[j][0], -corner[j][1]]));
    const [re, im] = [0, 1].map((part) => terms.reduce((sum, term) => sum + term[part], 0));
    const divisor = [2 * (1 - tilt * re), -2 * tilt * im];
    const size = Math.max(...[divisor, ...point].map((z) => Math.hypot(...z)));
    return { point: point.map((z) => over(z, divisor)), share: share * size ** shape.degree };
  });
  // Only a point with a large share is a root to working precision when it is left out.
  mapped.sort((a, b) => a.share - b.share);
  const others = plantedSystem(shape, { roots: count, seed }).roots.slice(nodes.length - 1);
  const roots = [...others, ...mapped.map(({ point }) => point)];
  return { system: plantedSystem(shape, { roots: roots.slice(0, -1) }).system, roots };
}
