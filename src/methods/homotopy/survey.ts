// One run of the tracker on a problem, and what its ends are.
import { chooseStart } from '../../homotopy/choose-start.js';
import { localMultiplicity } from '../../homotopy/dual-space.js';
import { Precision, type Terms } from '../../homotopy/path-kernels.js';
import { sortEnds, tidy, type SingularEnd } from '../../homotopy/sort-ends.js';
import type { StartSystem } from '../../homotopy/start.js';
import { toPreciseTerms, toTerms } from '../../homotopy/terms.js';
import { SECOND } from '../../plans/cost.js';
import { scaleSystem } from '../../polynomial/scaling.js';
import { squareUp } from '../../polynomial/square-up.js';
import type { Problem } from '../../problem/problem.js';
import type { Estimate, MultipleRoot } from '../../roots/estimate.js';
import { AT_INFINITY } from '../../roots/infinity.js';
import { Polisher } from '../../roots/polisher.js';
import { FOREIGN, sift } from './sift.js';

/** The square system that paths lead to: the problem's own, or random combinations of its equations. */
export interface Target {
  readonly polisher: Polisher;
  readonly terms: Terms;
  readonly start: StartSystem;
}

export interface Survey {
  readonly simple: readonly Estimate[];
  readonly multiple: readonly MultipleRoot[];
  /** Singular roots that may or may not be isolated, each with its number of paths. */
  readonly unclear: readonly MultipleRoot[];
  /** The number of paths, which bounds the isolated roots. */
  readonly paths: number;
  readonly diverged: number;
  readonly onComponents: number;
  readonly failed: number;
  /** Whether every path led to a simple root of its own, in the square system. */
  readonly reachedBound: boolean;
}

/** The end of an endgame is a root when its residual is this small. */
const END_RESIDUAL = 1e-10;
/** A path in double-double costs about this many plain ones. */
const WIDE_COST = 15;

/** What following paths again in double-double may cost in a later run, besides twice the run itself. */
const AUDIT_WORK = { usual: 0.05 * SECOND, stubborn: 20 * SECOND };

export function targetOf(problem: Problem, start: StartSystem): Target {
  const { system, polisher, scaling, overdetermined, random } = problem;
  const square = overdetermined ? squareUp(system, polisher.system.factors, random) : system;
  const own = overdetermined ? new Polisher(scaleSystem(square.polynomials, scaling)) : polisher;
  const { polynomials } = own.system;
  return {
    polisher: own,
    terms: toPreciseTerms(square, scaling) ?? toTerms(polynomials),
    start: overdetermined ? chooseStart(polynomials) : start,
  };
}

/** Coefficients that differ widely within an equation can put a root as far out as their ratio. */
function farthestRoot({ termCounts, coefficients }: Terms): number {
  let smallest = 1;
  for (let k = 0; k < coefficients.length; k += 2)
    smallest = Math.min(smallest, Math.hypot(coefficients[k], coefficients[k + 1]));
  return Math.min(AT_INFINITY / smallest ** Math.min(termCounts.length, 2), 1e100);
}

/** Each point as it is or with its noise set to zero, whichever fits. */
function measureEnds(polisher: Polisher, points: readonly Float64Array[]): Estimate[] {
  const plain = polisher.measure(points);
  return polisher
    .measure(points.map(tidy))
    .map((one, k) => (one.residual <= Math.max(END_RESIDUAL, plain[k].residual) ? one : plain[k]));
}

/** A singular root that is isolated takes at least two paths, and as many as its multiplicity. */
function classify(
  singular: readonly SingularEnd[],
  { polisher, overdetermined }: Problem,
): Pick<Survey, 'multiple' | 'unclear' | 'onComponents' | 'failed'> {
  const [multiple, unclear]: MultipleRoot[][] = [[], []];
  let [onComponents, failed] = [0, 0];
  measureEnds(
    polisher,
    singular.map(({ point }) => point),
  ).forEach((estimate, k) => {
    const { paths } = singular[k];
    if (estimate.residual > END_RESIDUAL) {
      if (!overdetermined || estimate.residual <= FOREIGN) failed += paths;
      return;
    }
    const multiplicity = localMultiplicity(polisher.system.polynomials, estimate.point, paths);
    // The first is a simple root that could not be refined.
    if (paths === 1 && multiplicity === 1) failed++;
    else if (paths === 1 || multiplicity === Infinity) onComponents += paths;
    // Combining equations can raise a multiplicity.
    else if (multiplicity === paths || (overdetermined && multiplicity && multiplicity > 1))
      multiple.push({ estimate, multiplicity });
    else unclear.push({ estimate, multiplicity: paths });
  });
  return { multiple, unclear, onComponents, failed };
}

/** Later rounds take more care, besides other paths. Undefined if no path could be started. */
export function survey(
  problem: Problem,
  target: Target,
  earlier: readonly Survey[],
): Survey | undefined {
  const round = earlier.length;
  // Paths that merely jumped need shorter steps, and no more digits.
  const stubborn =
    round > 2 || (round > 1 && earlier.some((one) => one.failed + one.unclear.length > 0));
  const { random, stopwatch, overdetermined } = problem;
  const { start, terms, polisher } = target;
  // More digits would only resolve what rounding has done to the coefficients.
  const rounded = problem.rounded && !overdetermined;
  const affordable = (work: number): number => (work * start.paths) / (WIDE_COST * start.work);
  const extra = round === 0 ? 0 : AUDIT_WORK[stubborn ? 'stubborn' : 'usual'];
  const run = start.run({
    target: terms,
    random,
    settings: {
      farthest: farthestRoot(terms),
      precision: round === 0 || rounded ? Precision.shallow : Precision.deep,
      caution: round < 2 ? 1 : 1 / 4,
    },
    audit: rounded ? 0 : affordable(2 * start.work + extra),
    areRoots: (points) => measureEnds(polisher, points).map((end) => end.residual <= END_RESIDUAL),
    onProgress: stopwatch.countPaths(),
  });
  if (!run) return undefined;
  stopwatch.enter('polish');
  const { simple, singular, diverged, failed } = sortEnds(run, polisher, terms, rounded);
  const ends = classify(singular, problem);
  return {
    ...ends,
    simple: overdetermined ? sift(simple, terms, problem) : simple,
    paths: run.bound,
    diverged,
    failed: failed + ends.failed,
    reachedBound: simple.length === run.bound && run.bound > 0,
  };
}
