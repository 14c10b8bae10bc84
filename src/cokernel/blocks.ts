import type { Matrix } from '../linalg/matrix.js';
import type { Outermost } from './outermost.js';
import type { Stairs } from './staircase.js';

/**
 * Where every route ends: the blocks N_{x^α} for α in A0, each with one row per element of the
 * cokernel.
 */
export type Blocks = CokernelBlocks | SquareBlocks;

/** Block α is made of the columns `columns[α]` of a cokernel, one for each exponent in E0. */
export interface CokernelBlocks {
  readonly cokernel: Matrix;
  readonly columns: readonly Int32Array[];
}

/** Square blocks in a basis where the first, N_1, is the identity and so is left out. */
export interface SquareBlocks {
  readonly maps: readonly Matrix[];
  readonly stairs?: Stairs;
  /**
   * A range of columns whose commutators belong to the blocks' own degree, but have not been
   * imposed. On the columns before it, the maps commute.
   */
  readonly pending?: readonly [start: number, end: number];
  /** Per map, if the route has found it already. */
  readonly outermost?: readonly Outermost[];
}
