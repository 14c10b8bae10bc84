// Counts false claims on overdetermined systems of high degree with some roots far from the rest,
// where ranks are hardest to trust: `node bench/far-roots.js [COUNT [FIRST]]`. Exits with 1 on any.
import { plantedSystem, solveSync } from 'eigenroots';
import { range } from './lib/classics.js';
import { mixedThrough, withExtraRoot } from './lib/overdetermined.js';

const [count = 1000, first = 1] = process.argv.slice(2).map(Number);
if (![count, first].every((value) => Number.isInteger(value) && value > 0)) {
  console.error('Usage: node bench/far-roots.js [COUNT [FIRST]]');
  process.exit(2);
}

// Variables, degree, and the most roots that leave enough equations. The lengths of these lists have
// no common factor, so consecutive numbers run through their combinations.
// prettier-ignore
const SHAPES = [
  [2, 15, 131], [2, 17, 166], [2, 18, 185], [2, 19, 205], [2, 21, 249], [2, 22, 272], [2, 24, 320],
  [3, 7, 114], [3, 8, 159], [3, 9, 214], [3, 10, 280], [3, 11, 358], [4, 5, 118], [4, 6, 200],
  [5, 5, 240], [6, 4, 192], [7, 3, 106],
];
const FACTORS = [1, 3, 10, 20, 40, 70, 100, 200, 300, 500, 1e3, 1e4, 1e5];
const FAR_ROOTS = [1, 1, 3];
/**
 * Of the most. Fewer roots than the equations have room for make deflation go on for longer, and
 * with one more, the loss of a root leaves as many as were foreseen.
 */
const SHARES = [1, 1, 'one more', 0.5, 0.05];

function build(seed) {
  const pick = (list) => list[seed % list.length];
  const [variables, degree, most] = pick(SHAPES);
  const shape = { variables, degree };
  if (pick(SHARES) === 'one more') return withExtraRoot(shape, most, pick(FACTORS), seed);
  const planted = plantedSystem(shape, { roots: most, seed });
  const roots = planted.roots
    .slice(0, Math.ceil(most * pick(SHARES)))
    .map((root, k) =>
      root.map((z) => z.map((part) => part * (k < pick(FAR_ROOTS) ? pick(FACTORS) : 1))),
    );
  return { system: mixedThrough(roots, shape, planted.system.polynomials.length, seed), roots };
}

const verdicts = { right: [], incomplete: [], false: [] };
for (const seed of range(count, first)) {
  const { system, roots } = build(seed);
  const result = solveSync(system, { seed });
  const isPlanted = ({ point }) =>
    roots.some((root) =>
      root.every(
        ([re, im], j) =>
          Math.hypot(point[j][0] - re, point[j][1] - im) < 1e-4 * (1 + Math.hypot(re, im)),
      ),
    );
  const allFound = result.status === 'complete' && result.roots.length === roots.length;
  const honest = result.roots.every(isPlanted) && (allFound || result.status === 'incomplete');
  verdicts[honest ? (allFound ? 'right' : 'incomplete') : 'false'].push(seed);
}
for (const [verdict, seeds] of Object.entries(verdicts)) {
  console.log(`${verdict}: ${seeds.length}`, verdict === 'right' ? '' : seeds.join(' '));
}
if (verdicts.false.length > 0) process.exitCode = 1;
