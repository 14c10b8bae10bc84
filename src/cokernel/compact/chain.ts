// The compact cokernel: levels of rising degree, until one has no top. Its maps are then square,
// and they are the blocks N_{x^α} for A0 = {0, e_1, …, e_n}.
import type { Random } from '../../base/random.js';
import { largestColumnNorm } from '../../linalg/matrix.js';
import { reusing } from '../../linalg/memory.js';
import { degreesOf, isRealSystem, type Polynomial } from '../../polynomial/system.js';
import { denseQuotientSeries } from '../../tuples/hilbert.js';
import type { SquareBlocks } from '../blocks.js';
import { commutators } from '../commutators.js';
import type { RankLog } from '../rank.js';
import { joinRelations, OVERSAMPLING, type Relations } from '../relations.js';
import { eliminateTop, eliminateWholeTop } from './eliminate.js';
import { evaluate } from './evaluate.js';
import { impose } from './falls.js';
import { freeLevel, frontierSize, innerSize, topSize, type Level } from './level.js';
import { prolong } from './prolong.js';
import { choosePivots, liftTop } from './top-basis.js';

export interface ChainSettings {
  /** Whether to go on when the dimensions leave those of a generic system. */
  readonly falls: boolean;
  readonly log: RankLog;
  readonly random: Random;
  /** Called before each step up, with the sizes of the level. Returning false gives up. */
  readonly proceed: (degree: number, inner: number, top: number) => boolean;
}

export interface Chain {
  readonly blocks: SquareBlocks;
  readonly degree: number;
  /** Whether every dimension was the generic one, so that nothing was dropped at infinity. */
  readonly generic: boolean;
}

/** A level whose relations are yet to be imposed. */
interface Step {
  readonly level: Level;
  readonly hasEquations: boolean;
  readonly surplus: number;
  /** The columns that the commutators are of. */
  readonly frontier?: readonly [start: number, end: number];
  /** The equations of this degree, and about `count` commutators. */
  relations(count: number): Relations;
}

/** What a step spends on accuracy. Errors grow with every step, and more with every fall. */
interface Care {
  /** A lower one leaves fewer unknowns, but at 0.1 katsura-9 loses half its roots. */
  readonly pivotThreshold: number;
  /** Commutators drawn per dimension to be removed. More give better conditioned pivots. */
  readonly surplus: number;
  readonly lift: boolean;
}

const CARE: Record<'short' | 'long' | 'falling', Care> = {
  short: { pivotThreshold: 0.4, surplus: 1.15, lift: false },
  long: { pivotThreshold: 0.4, surplus: 1.5, lift: true },
  // At a threshold of 0.4, a rank of cyclic-6 is in doubt for two seeds in five.
  falling: { pivotThreshold: 1, surplus: 1.5, lift: true },
};
/** The most steps of a short chain. */
const SHORT_CHAIN = 5;

/** The size of the top in each degree for generic coefficients, as long as there is one. */
function genericTops(degrees: readonly number[], dimension: number): number[] {
  const last = degrees
    .toSorted((a, b) => a - b)
    .slice(0, dimension)
    .reduce((sum, degree) => sum + degree - 1, 1);
  const series = denseQuotientSeries(degrees, dimension, last + 1);
  return series.slice(
    0,
    series.findIndex((top) => top <= 0),
  );
}

/** Cuts the top down to its generic size, if that is what the relations do. */
function imposeGeneric(step: Step, predicted: number, log: RankLog): Level | undefined {
  const { level } = step;
  const excess = topSize(level) - predicted;
  if (excess <= 0) return excess === 0 && !step.hasEquations ? level : undefined;
  // A small draw may miss relations that only a few pairs of variables give.
  for (const count of [step.surplus * excess, 4 * topSize(level)]) {
    const relations = step.relations(count);
    if (predicted === 0) {
      const square = eliminateWholeTop(level, relations.columns, log);
      if (square) return square;
      continue;
    }
    const allNeeded = relations.columns.cols === excess;
    const elimination = eliminateTop(level, relations, log, allNeeded ? excess : 0);
    const { clear, rank } = elimination.decision;
    if (!clear || rank !== excess) continue;
    log.record(elimination.decision);
    return elimination.apply();
  }
  return undefined;
}

function stepUp(
  old: Level,
  entering: readonly Polynomial[],
  { capacity, care }: { capacity: number; care: Care },
  random: Random,
): Step {
  const pivoted = reusing(() => {
    const plain = choosePivots(old, care.pivotThreshold);
    return care.lift ? liftTop(plain) : plain;
  });
  const { level, source } = reusing(() => prolong(pivoted, capacity), pivoted.level.top);
  const equations = entering.length > 0 ? [reusing(() => evaluate(level, entering))] : [];
  return {
    level,
    hasEquations: entering.length > 0,
    surplus: care.surplus,
    frontier: [innerSize(old) - frontierSize(old), innerSize(old)],
    relations: (count) =>
      reusing(() =>
        joinRelations([...equations, commutators(source, Math.ceil(count) + OVERSAMPLING, random)]),
      ),
  };
}

function firstStep(
  equations: readonly Polynomial[],
  dimension: number,
  degree: number,
  complex: boolean,
): Step {
  const free = freeLevel(equations, dimension, degree, complex);
  const lowest = { columns: free.equations, scale: largestColumnNorm(free.equations) };
  return { level: free.level, hasEquations: true, surplus: 1, relations: () => lowest };
}

/** A level with its relations imposed, all but the `pending` commutators. */
interface Settled {
  readonly level: Level;
  readonly generic: boolean;
  readonly pending?: SquareBlocks['pending'];
}

/** `predicted` is the generic size of the top, or undefined once the dimensions have left those. */
function settle(
  step: Step,
  predicted: number | undefined,
  overdetermined: boolean,
  { falls, log, random }: ChainSettings,
): Settled | undefined {
  // With more equations than the top has room for, some fall inside and must not be lost.
  const crowded = step.hasEquations && predicted === 0 && overdetermined;
  const plain =
    predicted === undefined || crowded ? undefined : imposeGeneric(step, predicted, log);
  if (plain) return { level: plain, generic: true, pending: step.frontier };
  if (!crowded && !falls) return undefined;
  const count = 2 * topSize(step.level) + innerSize(step.level) / 2;
  const level = impose(step.level, step.relations(count), log, random);
  return level && { level, generic: crowded && topSize(level) === 0 };
}

/** Undefined when a rank is in doubt, when falls are needed but not allowed, or on giving up. */
export function compactCokernel(
  polynomials: readonly Polynomial[],
  dimension: number,
  settings: ChainSettings,
): Chain | undefined {
  const { falls, log, random, proceed } = settings;
  const degrees = degreesOf(polynomials, dimension);
  const ofDegree = (from: number, to: number): Polynomial[] =>
    polynomials.filter((_, i) => degrees[i] >= from && degrees[i] <= to);
  const tops = genericTops(degrees, dimension);
  const capacity = falls ? 0 : tops.reduce((sum, top) => sum + top, 0);
  const overdetermined = polynomials.length > dimension;
  let degree = Math.max(
    1,
    degrees.reduce((a, b) => Math.min(a, b)),
  );
  const short = overdetermined && tops.length - degree <= SHORT_CHAIN;
  const care = CARE[falls ? 'falling' : short ? 'short' : 'long'];
  const advance = (last?: Settled): Settled | undefined => {
    const step = last
      ? stepUp(last.level, ofDegree(degree, degree), { capacity, care }, random)
      : firstStep(ofDegree(0, degree), dimension, degree, !isRealSystem({ polynomials }));
    return settle(
      step,
      (last?.generic ?? true) ? (tops.at(degree) ?? 0) : undefined,
      overdetermined,
      settings,
    );
  };

  let settled = reusing(advance);
  while (settled && topSize(settled.level) > 0) {
    const last = settled;
    if ((!last.generic && !falls) || !proceed(++degree, innerSize(last.level), topSize(last.level)))
      return undefined;
    settled = reusing(() => advance(last), last);
  }
  if (!settled) return undefined;
  const { generic } = settled;
  const rest = innerSize(settled.level) > 0 ? ofDegree(degree + 1, Infinity) : [];
  const level =
    rest.length > 0
      ? impose(settled.level, evaluate(settled.level, rest), log, random)
      : settled.level;
  const pending = rest.length > 0 ? undefined : settled.pending;
  return level && { blocks: { maps: level.inner, stairs: level.stairs, pending }, degree, generic };
}
