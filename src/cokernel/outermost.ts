// Rounding errors grow fastest at the roots that are farthest out, so those need watching.
import type { Random } from '../base/random.js';
import { largestColumnNorm, randomMatrix, type Matrix } from '../linalg/matrix.js';
import { adjointStairProduct, type Stairs } from './staircase.js';

const POWERS = 8;

/** What the power method finds of the largest eigenvalues of one map. */
export interface Outermost {
  /** About their modulus. */
  readonly radius: number;
  /** Close to a combination of their left eigenvectors, as a column. */
  readonly functional: Matrix;
}

/** Each map is taken by itself, because a far root can be near zero in a random combination. */
export function outermostOf(
  { maps, stairs = [0] }: { maps: readonly Matrix[]; stairs?: Stairs },
  random: Random,
): Outermost[] {
  const start = randomMatrix(maps[0].rows, 1, maps[0].complex, random);
  return maps.map((map) => {
    let functional = start;
    let halfway = 0;
    for (let power = 1; power <= POWERS; power++) {
      functional = adjointStairProduct(map, functional, stairs);
      // The first few powers mostly show how far the matrix is from normal.
      if (2 * power === POWERS) halfway = largestColumnNorm(functional);
    }
    const growth = halfway > 0 ? largestColumnNorm(functional) / halfway : 0;
    return { radius: growth ** (2 / POWERS), functional };
  });
}
