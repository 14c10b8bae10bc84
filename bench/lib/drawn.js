// Shapes drawn from a seed, so that nothing is tuned to a table. Half are square.
import { plantedSystem, randomSystem } from 'eigenroots';
import { range } from './classics.js';
import { Dice } from './construct.js';

const [FEWEST, MOST] = [150, 1000];
/** With more monomials in its last Macaulay matrix, the paper's route takes minutes. */
const MOST_MONOMIALS = 5000;

const monomials = (n, degree) =>
  Math.round(range(n, 1).reduce((count, j) => (count * (degree + j)) / j, 1));

/** The degree at which the paper's algorithm stops, from the Hilbert series. */
function lastDegree(n, degrees) {
  const series = range(200).map((k) => monomials(n - 1, k));
  for (const degree of degrees) {
    for (let k = series.length - 1; k >= degree; k--) series[k] -= series[k - degree];
  }
  return series.findIndex((value) => value <= 0);
}

function square(dice, n) {
  const degrees = range(n).map(() => dice.between(2, Math.ceil(1.6 * MOST ** (1 / n))));
  degrees.sort((a, b) => a - b);
  const roots = degrees.reduce((a, b) => a * b);
  const build = (seed) => ({ system: randomSystem({ degrees }, { seed }) });
  return {
    name: degrees.join('x'),
    roots,
    degrees,
    build,
    paperRoute: n > 2 ? 'incremental' : 'direct',
  };
}

/** All equations of the lowest degree that has more of them than variables. */
function overdetermined(dice, n) {
  const roots = Math.round(FEWEST * (MOST / FEWEST) ** (dice.between(0, 1000) / 1000));
  const degree = range(30).find((k) => monomials(n, k) > roots + n);
  const degrees = Array(monomials(n, degree) - roots).fill(degree);
  const build = (seed) => plantedSystem({ variables: n, degree }, { roots, seed });
  return {
    name: `dense-${n}-${degree}-${roots}`,
    roots,
    degrees,
    build,
    paperRoute: 'incremental',
  };
}

/** The number of variables is drawn first, or the limits would favour some. */
function drawShape(dice, isSquare) {
  const n = isSquare ? dice.between(2, 5) : dice.between(3, 14);
  for (;;) {
    const { degrees, ...row } = (isSquare ? square : overdetermined)(dice, n);
    const isInRange = row.roots >= FEWEST && row.roots <= MOST;
    if (isInRange && monomials(n, lastDegree(n, degrees)) <= MOST_MONOMIALS) return row;
  }
}

export function drawRows(count, seed) {
  const dice = new Dice(`shapes ${seed}`);
  return range(Math.ceil(count)).map((k) => ({
    ...drawShape(dice, k % 2 === 0),
    suite: 'drawn',
    hints: { family: 'dense' },
  }));
}
