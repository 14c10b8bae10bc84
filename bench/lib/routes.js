// Times the library on one row, by each route.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { checkResult } from './check.js';
import { geevSeconds } from './geev.js';
import { medianRun, scratchFile, timeProcess } from './processes.js';

const SOLVE_ONCE = fileURLToPath(new URL('solve-once.js', import.meta.url));

/** The other overdetermined rows have millions of paths, or are about something else. */
const isTracked = ({ suite, name }) =>
  ['square', 'classic', 'crossing'].includes(suite) || /^(\d|(dense-[3-6]|unmixed-3)-)/.test(name);

/** The options of each route, or undefined where it does not apply. */
export const ROUTES = {
  default: () => ({}),
  eigenvalue: (row) => (row.suite === 'drift' ? undefined : { method: 'eigenvalue' }),
  homotopy: (row) => (isTracked(row) ? { method: 'homotopy' } : undefined),
  family: (row) => (row.suite === 'square' ? row.hints : undefined),
  paper: (row) => row.paperRoute && { ...row.hints, route: row.paperRoute, factorization: 'svd' },
};

export function measureRoute(row, built, route, { cap, repeats }) {
  const options = ROUTES[route](row);
  if (!options) return undefined;
  const file = scratchFile('system.json');
  writeFileSync(file, JSON.stringify(built.system));
  const run = medianRun(() => {
    const child = timeProcess(process.execPath, [SOLVE_ONCE, file, JSON.stringify(options)], cap);
    return child.status === 0
      ? JSON.parse(child.stdout)
      : { capped: child.capped, fault: child.complaint };
  }, repeats);
  const record = {
    suite: row.suite,
    row: row.name,
    route,
    expectedRoots: row.roots,
    quoted: row.quoted,
  };
  // A method that was forced may refuse a size, as it may reach the cap.
  if (route !== 'default' && run.refused) return { ...record, fault: 'refused', capped: true };
  if (!run.result) return { ...record, ...run };

  const { strategy, corank, monomials, rootsAtInfinity, paths, seconds: stages } = run.result.stats;
  const { backwardError, fault } = checkResult(row, built, run.result);
  const sizesDiffer =
    route === 'paper' &&
    row.quoted &&
    (corank !== row.quoted.corank || monomials !== row.quoted.monomials);
  const complex = built.system.polynomials.some((f) => f.coefficients.some(Array.isArray));
  return {
    ...record,
    strategy,
    roots: run.result.roots.length,
    rootsAtInfinity,
    corank,
    monomials,
    backwardError,
    seconds: run.seconds,
    stages,
    paths,
    geevSeconds: paths ? undefined : geevSeconds(row.roots, complex),
    megabytes: run.megabytes,
    fault: fault ?? (sizesDiffer ? "γ or #D is not the paper's" : undefined),
  };
}
