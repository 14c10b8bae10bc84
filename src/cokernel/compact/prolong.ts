// The step up. Each product of a variable and a top element starts as an unknown, but most follow
// from x_j (x_i b) = x_i (x_j b) for an earlier variable x_i and one of its pivots b.
import {
  block,
  columnRange,
  copyInto,
  joinColumns,
  rowRange,
  selectColumns,
  setDiagonal,
  zeros,
  type Matrix,
} from '../../linalg/matrix.js';
import { reusing } from '../../linalg/memory.js';
import { addProduct, divide } from '../../linalg/products.js';
import type { CommutatorSource } from '../commutators.js';
import { addStairProduct } from '../staircase.js';
import {
  addTimesVariable,
  frontierSize,
  innerSize,
  partFor,
  topSize,
  type Level,
} from './level.js';
import type { Pivoted } from './top-basis.js';

/** Square matrices of this size that start with the old inner maps, and are zero elsewhere. */
function enlarge(old: Level, size: number, capacity: number): Pick<Level, 'inner' | 'storage'> {
  const storage =
    old.storage && old.storage[0].rows >= size
      ? old.storage
      : old.inner.map((map) => {
          const whole = zeros(Math.max(size, capacity), Math.max(size, capacity), map.complex);
          copyInto(block(whole, 0, 0, map.rows, map.cols), map);
          return whole;
        });
  return { inner: storage.map((whole) => block(whole, 0, 0, size, size)), storage };
}

/**
 * The next level, and the source of the commutators that it has yet to satisfy. `capacity` is the
 * inner size that later levels are expected to reach. The old level is used up.
 */
export function prolong(
  { level: old, pivots }: Pivoted,
  capacity: number,
): { level: Level; source: CommutatorSource } {
  const variables = old.inner.length;
  const { complex } = old.one;
  const size = innerSize(old);
  const height = topSize(old);
  const width = frontierSize(old);
  const grown = size + height;
  const { inner, storage } = enlarge(old, grown, capacity);
  const frontiers = inner.map((map) => columnRange(map, size - width, size));
  frontiers.forEach((frontier, j) => copyInto(rowRange(frontier, size), partFor(old, j)));
  const one = zeros(grown, 1, complex);
  copyInto(rowRange(one, 0, size), old.one);

  // Variable j is known on the first known[j] top elements. The others are its unknowns.
  const known = [0];
  const firstUnknown = [0];
  for (let j = 0; j < variables; j++) {
    firstUnknown.push(firstUnknown[j] + height - known[j]);
    if (j < pivots.length) known.push(known[j] + pivots[j].length);
  }
  const top = zeros(firstUnknown[variables], variables * height, complex);
  const stairs = [...old.stairs, size];
  const level = { inner, top, one, stairs, storage };

  /** Fills in x_i (x_j b) for the pivots b of x_i. The unknowns of x_i have nothing inside yet. */
  const addSwapped = (i: number, j: number): void => {
    const columns = selectColumns(frontiers[j], pivots[i]);
    const reach = size + known[i];
    const inside = block(inner[j], 0, reach, grown, columns.cols);
    addStairProduct(
      inside,
      1,
      columnRange(inner[i], 0, reach),
      rowRange(columns, 0, reach),
      stairs,
    );
    const outside = block(top, 0, j * height + known[i], firstUnknown[i + 1], columns.cols);
    const earlier = block(top, 0, i * height, firstUnknown[i], known[i]);
    addProduct(rowRange(outside, 0, earlier.rows), 1, earlier, rowRange(columns, size, reach));
    copyInto(rowRange(outside, earlier.rows), rowRange(columns, reach));
  };

  const products = joinColumns([
    zeros(grown, 0, complex),
    ...pivots.map((columns, i) => selectColumns(frontiers[i], columns)),
  ]);
  for (let j = 0; j < variables; j++) {
    const free = height - known[j];
    setDiagonal(block(top, firstUnknown[j], j * height + known[j], free, free), 1);
    if (known[j] === 0) continue;
    reusing(() => {
      for (let i = 0; i < j; i++) if (pivots[i].length > 0) addSwapped(i, j);
    });
    const newInner = block(inner[j], 0, size, grown, known[j]);
    const insideParts = block(products, 0, 0, size, known[j]);
    addStairProduct(newInner, -1, columnRange(inner[j], 0, size), insideParts, stairs);
    const triangle = {
      matrix: block(products, size, 0, known[j], known[j]),
      part: 'upper',
    } as const;
    divide(newInner, 'right', triangle);
    divide(block(top, 0, j * height, firstUnknown[j], known[j]), 'right', triangle);
  }

  const source = {
    products: frontiers,
    open: pivots.map((columns) => width - columns.length),
    height: grown + topSize(level),
    addTimes: (target: Matrix, variable: number, columns: Matrix) =>
      addTimesVariable(target, level, variable, columns),
  };
  return { level, source };
}
