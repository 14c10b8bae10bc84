// For overdetermined systems with rounded or noisy coefficients. Exactly they have no roots, so a
// count cannot confirm the ranks. Where it is affordable, a square subsystem does that instead.
import { squareUp } from '../polynomial/square-up.js';
import { degreesOf } from '../polynomial/system.js';
import { distinct } from '../roots/distinct.js';
import {
  fromPairs,
  largestModulus,
  toPairs,
  type Estimate,
  type MultipleRoot,
} from '../roots/estimate.js';
import { AT_INFINITY } from '../roots/infinity.js';
import { bezoutBound } from '../tuples/dense.js';
import { byCount, searchExactly } from './exact-search.js';
import { censusBudget, overLimit, SECOND } from './limits.js';
import { NEARLY, nearResidual } from './probes.js';
import { createProblem } from './problem.js';
import * as reasons from './reasons.js';
import { allRoots, positiveDimensional, Search, type Verdict } from './search.js';
import { blindRetries } from './strategies.js';

/** Ranks with gaps this wide need no second opinion. The closest false claim seen had 2e6. */
const WIDE_GAP = 1e8;
/** The most roots that a square subsystem may have. */
const SQUARE_ROOTS = 260;
/** A residual between the tolerance and this may be that of a badly placed root. */
const DOUBTFUL = 1e-7;

/** Whether the latest attempt found simple roots only, by ranks that were beyond doubt. */
function isPlain({ evidence, problem }: Search): boolean {
  const { latest } = evidence;
  const wide = latest && latest.log.smallestGap >= WIDE_GAP && !problem.options.noise;
  return (
    Boolean(wide) &&
    evidence.simple.length > 0 &&
    evidence.accountsForItself(false) &&
    !latest?.tally?.atInfinity
  );
}

/** The roots of a square subsystem, moved towards those of the whole system. */
function candidatesOf(search: Search): Estimate[] | undefined {
  const { system, polisher, random, options, stopwatch } = search.problem;
  const dimension = system.variables.length;
  const degrees = degreesOf(system.polynomials, dimension);
  if (bezoutBound(degrees, dimension) > SQUARE_ROOTS) return undefined;
  const { seed, maxMemory } = options;
  const square = createProblem(
    squareUp(system, polisher.system.factors, random),
    { seed, maxMemory },
    stopwatch,
  );
  const { status, roots } = searchExactly(new Search(square));
  if (status !== 'complete' && status !== 'no-solutions') return undefined;
  const points = roots.map(({ estimate }) =>
    fromPairs(toPairs(estimate.point, square.polisher.system.scales), polisher.system.scales),
  );
  // A root that fits already stays: Newton's method wanders at a singular one.
  const unmoved = polisher.measure(points);
  return polisher
    .refine(points, 40)
    .map((moved, k) =>
      polisher.satisfies(unmoved[k]) && !polisher.isSimple(moved) ? unmoved[k] : moved,
    );
}

/** Multiple roots that explain the singular candidates: exact ones, or those of a clean attempt. */
function explainSingular(
  search: Search,
  singular: readonly Estimate[],
): readonly MultipleRoot[] | undefined {
  const { evidence, problem } = search;
  const explains = (roots: readonly MultipleRoot[]): boolean =>
    singular.every(({ point }) =>
      roots.some(({ estimate }) => {
        const gap = largestModulus(point.map((part, k) => part - estimate.point[k]));
        return gap <= 1e-2 * Math.max(1, largestModulus(point));
      }),
    );
  const multiple = (roots: readonly MultipleRoot[]): MultipleRoot[] =>
    roots.filter((root) => root.multiplicity > 1);
  const clustered = evidence.accountsForItself(true) ? multiple(evidence.roots()) : [];
  if (explains(clustered)) return clustered;
  const census = search.census ?? search.count(censusBudget(problem, 'brief'));
  const exact = multiple(
    (census?.dimension === 0 ? search.precisely(census, 3 * SECOND) : undefined) ?? [],
  );
  return explains(exact) ? exact : undefined;
}

/** Every root of the whole system is near one of a square subsystem, whose roots are all known. */
function bySquaring(search: Search): Verdict | undefined {
  const { problem, evidence } = search;
  const { polisher, separation, options } = problem;
  const candidates = candidatesOf(search);
  if (!candidates) return undefined;
  // An error ε splits a double root into simple ones with a sensitivity of about 1 / √ε.
  const steepest = 0.3 / Math.sqrt(Math.max(Number.EPSILON, options.noise ?? 0));
  const isFirm = ({ point, sensitivity }: Estimate): boolean =>
    sensitivity.every((value) => value <= steepest * Math.max(1, largestModulus(point)));
  const simple = candidates.filter(
    (candidate) => polisher.isSimple(candidate) && isFirm(candidate),
  );
  const others = candidates.filter(
    (candidate) => !simple.includes(candidate) && largestModulus(candidate.point) < AT_INFINITY,
  );
  const doubtful = others.filter(
    ({ residual }) => residual <= Math.max(DOUBTFUL, polisher.tolerance),
  );
  evidence.addSimple(simple);
  const singular = doubtful.filter((candidate) => polisher.satisfies(candidate));
  const multiple = singular.length > 0 ? explainSingular(search, doubtful) : [];
  if (!multiple) return undefined;
  search.attempts.push('square-subsystem');
  const found = distinct(evidence.simple, separation, multiple).map((estimate) => ({
    estimate,
    multiplicity: 1,
  }));
  const nearest = Math.min(...others.map(({ residual }) => residual));
  const missed = singular.length === 0 && doubtful.length > 0;
  if (missed || (found.length + multiple.length === 0 && nearest <= NEARLY && !options.noise)) {
    return search.incomplete(reasons.nearlyConsistent(nearest));
  }
  return allRoots([...found, ...multiple]);
}

export function searchInexactly(search: Search): Verdict {
  const { problem, evidence } = search;
  const noisy = Boolean(problem.options.noise);
  const first = search.runFirst();
  if (!first) throw overLimit(problem, search.setup.layouts);
  if (isPlain(search)) return search.claim();
  const sliced = search.bySlicing() ?? bySquaring(search);
  if (sliced) return sliced;
  if (search.census && search.census.dimension > 0)
    return positiveDimensional(search.census.dimension);

  const tries = blindRetries(problem, search.setup, first);
  const settled = (): boolean => evidence.accountsForItself(true) && evidence.roots().length > 0;
  if (!evidence.latest) search.retry(tries, () => true);
  if (settled()) return search.claim();
  const empty = evidence.roots().length === 0;
  const near =
    empty && !noisy ? nearResidual(problem, 10 * SECOND + 300 * first.layout.work) : undefined;
  if (near && near > problem.polisher.tolerance)
    return search.incomplete(reasons.nearlyConsistent(near));
  const none = empty && near === undefined && evidence.accountsForItself(true);
  if (!none && search.retry(tries, settled)) return search.claim();

  // What the exact coefficients have, the inexact ones have too.
  const census = search.count(censusBudget(problem, none ? 'brief' : undefined));
  if (
    census &&
    (census.dimension > 0 || (census.count > 0 && census.count >= evidence.simple.length && !noisy))
  ) {
    return byCount(search, census);
  }
  return none && !census?.count ? allRoots([]) : search.incomplete();
}
