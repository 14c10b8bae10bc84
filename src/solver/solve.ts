import { withReserve } from '../linalg/memory.js';
import type { SystemInput } from '../parse/input.js';
import { readSystem } from '../parse/read.js';
import type { PolynomialSystem } from '../polynomial/system.js';
import { searchExactly } from './exact-search.js';
import { searchInexactly } from './inexact-search.js';
import { checkOptions, isSteered, type SolveOptions } from './options.js';
import { toResult } from './outcome.js';
import { awayFromPoles, onTorus } from './poles.js';
import { createProblem, hasConstantEquation } from './problem.js';
import type { Result } from './result.js';
import { allRoots, Search, type Verdict } from './search.js';
import { Stopwatch } from './stopwatch.js';

/**
 * Finds every isolated complex root of a system, on this thread.
 *
 * @example
 * const { status, roots } = solveSync(['x^2 + y^2 = 4', 'x*y = 1']);
 */
export function solveSync(input: SystemInput, options: SolveOptions = {}): Result {
  checkOptions(options);
  return withReserve(() => solveChecked(input, options));
}

function solveChecked(input: SystemInput, options: SolveOptions): Result {
  const stopwatch = new Stopwatch(options.onProgress);
  const system = readSystem(input, options);
  const searchFor = (equations: PolynomialSystem, settings: SolveOptions): Search => {
    stopwatch.enter('prepare');
    return new Search(createProblem(equations, settings, stopwatch));
  };
  const torus = options.torus ?? false;
  if (torus) {
    // A tuple for translated supports is the cheap way. The sure way makes every axis a pole.
    const search = searchFor(system, options);
    const { polynomials, variables } = search.problem.system;
    const solvable =
      polynomials.length === variables.length && !hasConstantEquation(search.problem.system);
    if (solvable && search.runFirst() && search.reachedRootBound())
      return toResult(search, search.claim(), torus, system);
  }
  const { seed, noise, maxMemory, certify } = options;
  const [equations, settings] = torus
    ? [onTorus(system), { seed, noise, maxMemory, certify }]
    : [system, options];
  if (equations.denominators.length > 0 && !isSteered(settings)) {
    const search = searchFor({ ...equations, denominators: [] }, settings);
    const verdict = awayFromPoles(search, decide, equations);
    if (verdict) return toResult(search, verdict, torus, system);
  }
  const search = searchFor(equations, settings);
  return toResult(search, decide(search), torus, system);
}

function decide(search: Search): Verdict {
  const { system, inexact } = search.problem;
  if (hasConstantEquation(system)) return allRoots([]);
  return inexact ? searchInexactly(search) : searchExactly(search);
}
