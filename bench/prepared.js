// Prepared solvers against solveSync, and five-point against OpenGV: `node bench/prepared.js`, after
// a build and on a quiet machine. Name families to run only those. `--compare N` sets how many
// instances are checked against solveSync; one in ten of them is made of small whole numbers.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import {
  agrees,
  ARM,
  curves,
  draw,
  essential,
  generally,
  named,
  nearestPoint,
  powerGrid,
  range,
  REACTOR,
} from './lib/families.js';

process.env.OPENBLAS_NUM_THREADS = '1';
const { prepare, solveSync } = await import('eigenroots');

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { compare: { type: 'string', default: '1000' } },
});
const FAMILIES = {
  arm: ARM,
  reactor: REACTOR,
  'five-point': essential(),
  'curves-5': curves(5),
  'curves-11': curves(11),
  'nearest-point': nearestPoint(5),
  'grid-5': powerGrid(5),
  'grid-6': powerGrid(6),
};

/** The least of three runs, per instance. */
function microseconds(count, run) {
  const times = range(3).map(() => {
    const start = performance.now();
    run();
    return performance.now() - start;
  });
  return Number(((1000 * Math.min(...times)) / count).toPrecision(3));
}

/** Microseconds per instance, and the number of real roots. Undefined without libopengv-dev. */
function timeOpenGv(values) {
  const scratch = mkdtempSync(join(tmpdir(), 'eigenroots-bench-'));
  const [program, data] = ['opengv', 'values'].map((name) => join(scratch, name));
  const source = fileURLToPath(new URL('lib/opengv.cc', import.meta.url));
  writeFileSync(data, values);
  spawnSync('c++', ['-O2', '-I/usr/include/eigen3', source, '-lopengv', '-o', program]);
  const { stdout } = spawnSync(program, [data], { encoding: 'utf8' });
  rmSync(scratch, { recursive: true });
  return stdout ? stdout.split(' ').map(Number) : undefined;
}

console.log(`${cpus()[0].model}, one thread, Node ${process.version}`);
const rows = {};
for (const name of positionals.length > 0 ? positionals : Object.keys(FAMILIES)) {
  const family = FAMILIES[name];
  const start = performance.now();
  const solver = prepare(family.equations, { parameters: family.parameters });
  const offline = Math.round(performance.now() - start);
  const count = Math.ceil(200_000 / family.roots ** 1.2);
  const values = draw(family, count, Infinity);
  const general = (all, k) => generally(solveSync, family, named(family, all, k));
  const compared = Number(flags.compare);
  const mixed = draw(family, compared, 10, 2);
  const solutions = solver.solveAll(mixed);
  const differing = range(compared).filter((k) => !agrees(solutions, k, general(mixed, k)));
  if (differing.length > 0) process.exitCode = 1;
  rows[name] = {
    roots: solver.rootCount,
    'prepare, ms': offline,
    'solveAll, µs': microseconds(count, () => solver.solveAll(values)),
    'real, µs': microseconds(count, () => solver.solveAll(values, { real: true })),
    'solve, µs': microseconds(20, () =>
      range(20).map((k) => solver.solve(named(family, values, k))),
    ),
    'solveSync, µs': microseconds(20, () => range(20).map((k) => general(values, k))),
    agree: `${compared - differing.length} of ${compared}`,
  };
  if (name !== 'five-point') continue;
  const [time, real] = timeOpenGv(values) ?? [];
  const ours = solver.solveAll(values, { real: true }).offsets.at(-1);
  console.log(
    time === undefined
      ? 'OpenGV did not build (Debian: libopengv-dev, libeigen3-dev), so there is no comparison with it.'
      : `OpenGV on five-point: ${time.toFixed(1)} µs. It finds ${real} real roots, and we ${ours}.`,
  );
}
console.table(rows);
