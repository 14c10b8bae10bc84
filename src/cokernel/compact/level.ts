import { columnRange, position, rowRange, zeros, type Matrix } from '../../linalg/matrix.js';
import { addProduct } from '../../linalg/products.js';
import { ExponentSet } from '../../polynomial/exponent-set.js';
import { groupBySupport, type Polynomial } from '../../polynomial/system.js';
import { binomial } from '../../polytope/integers.js';
import { addStairProduct, type Stairs } from '../staircase.js';

/**
 * The polynomials of degree at most k modulo the relations found so far: the dual of the cokernel
 * in degree k. It splits into an inner part, of degree below k, and a top part. All that is stored
 * is how each variable multiplies the inner part, so D is never written down.
 */
export interface Level {
  /** Per variable, from the inner part to itself. */
  readonly inner: readonly Matrix[];
  /**
   * Each variable's map from the last coordinates of the inner part to the top, side by side. The
   * other coordinates stay inside.
   */
  readonly top: Matrix;
  /** The constant polynomial 1, as a column of the inner part. */
  readonly one: Matrix;
  readonly stairs: Stairs;
  /** Larger matrices that `inner` are views of, zero elsewhere. They save a copy in each step. */
  readonly storage?: readonly Matrix[];
}

export const innerSize = (level: Level): number => level.inner[0].rows;
export const topSize = (level: Level): number => level.top.rows;
/** How many inner coordinates reach the top. */
export const frontierSize = (level: Level): number => level.top.cols / level.inner.length;

/** One variable's part of a matrix that is laid out like `level.top`. */
export function partFor(level: Level, variable: number, whole = level.top): Matrix {
  const width = frontierSize(level);
  return columnRange(whole, variable * width, (variable + 1) * width);
}

/** The columns of one variable's inner map that also reach the top. */
export function frontierOf(level: Level, variable: number): Matrix {
  return columnRange(level.inner[variable], innerSize(level) - frontierSize(level));
}

/** Adds x[variable] · columns to `target`, whose rows are the inner part and then the top. */
export function addTimesVariable(
  target: Matrix,
  level: Level,
  variable: number,
  columns: Matrix,
): Matrix {
  const size = innerSize(level);
  addStairProduct(rowRange(target, 0, size), 1, level.inner[variable], columns, level.stairs);
  const frontier = rowRange(columns, size - frontierSize(level));
  addProduct(rowRange(target, size), 1, partFor(level, variable), frontier);
  return target;
}

export function timesVariable(level: Level, variable: number, columns: Matrix): Matrix {
  const product = zeros(innerSize(level) + topSize(level), columns.cols, columns.complex);
  return addTimesVariable(product, level, variable, columns);
}

/** The norm of a monomial in the Bombieri inner product of its own degree. */
function bombieriNorms(monomials: ExponentSet): Float64Array {
  const { dimension, flat } = monomials;
  return new Float64Array(monomials.size).map((_, index) => {
    let square = 1;
    for (let j = 0, degree = 0; j < dimension; j++) {
      for (let k = 1; k <= flat[index * dimension + j]; k++) square *= k / ++degree;
    }
    return Math.sqrt(square);
  });
}

/** The level of all polynomials up to `degree`, and the given ones as its columns. */
export function freeLevel(
  polynomials: readonly Polynomial[],
  dimension: number,
  degree: number,
  complex: boolean,
): { level: Level; equations: Matrix } {
  const monomials = ExponentSet.upToDegree(dimension, degree);
  const norms = bombieriNorms(monomials);
  const stairs = Array.from({ length: degree }, (_, k) => binomial(k - 1 + dimension, dimension));
  const [older, size] = [stairs[degree - 1], binomial(degree - 1 + dimension, dimension)];
  const inner: Matrix[] = [];
  const width = size - older;
  const top = zeros(monomials.size - size, dimension * width, complex);
  for (let j = 0; j < dimension; j++) {
    const unit = new Int32Array(dimension).fill(1, j, j + 1);
    const products = monomials.indexSums(monomials.flat.subarray(0, size * dimension), unit);
    inner.push(zeros(size, size, complex));
    products.forEach((row, col) => {
      const value = norms[row] / norms[col];
      if (row < size) inner[j].data[position(inner[j], row, col)] = value;
      else top.data[position(top, row - size, j * width + col - older)] = value;
    });
  }
  const one = zeros(size, 1, complex);
  one.data[0] = 1;

  const equations = zeros(monomials.size, polynomials.length, complex);
  let col = 0;
  for (const group of groupBySupport(polynomials)) {
    const rows = monomials.indexSums(group[0].exponents, new Int32Array(dimension));
    for (const { re, im } of group) {
      const start = position(equations, 0, col++);
      for (let term = 0; term < rows.length; term++) {
        const at = start + (complex ? 2 : 1) * rows[term];
        equations.data[at] = re[term] * norms[rows[term]];
        if (im) equations.data[at + 1] = im[term] * norms[rows[term]];
      }
    }
  }
  return { level: { inner, top, one, stairs }, equations };
}
