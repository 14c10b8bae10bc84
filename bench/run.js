// Speed, memory and accuracy: `npm run bench -- --help`. Run it on a quiet machine.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { drawRows } from './lib/drawn.js';
import { blasInfo } from './lib/geev.js';
import { juliaScript, runJulia } from './lib/julia.js';
import { raceFile, raceRow } from './lib/phc.js';
import { CLI, isInstalled, timeProcess } from './lib/processes.js';
import { measureRoute, ROUTES } from './lib/routes.js';
import { ROWS } from './lib/rows.js';
import { geometricMean, rounded, startTable } from './lib/table.js';

const HELP = `Usage: npm run bench -- [options] [ROW...]

A ROW is a name from --list, where * matches anything. Without one, a quick set runs.

  --full              every row
  --draw N            in place of those, N shapes drawn from the seed, with 150 to 1,000 roots
  --suite A,B         only these of: square, dense, unmixed, drift, classic, crossing
  --run A,B           only these of: default, eigenvalue, homotopy, family, paper (the library),
                      phc, julia (other solvers), startup
  --phc-folder DIR    only race phc on the .phc files of a folder
  --cap SECONDS       stop any one process after this long (30; with --full, 1800)
  --phc-cap SECONDS   the same for a race with phc or Julia (10; with --full, 120)
  --repeats N         take the median of N processes for runs under a second (3)
  --seed N            of the random systems and the drawn shapes (1)
  --json FILE         keep the figures; bench/plot.js draws them
  --export-julia DIR  only write each row as a HomotopyContinuation.jl script
  --list              only print the rows

Exits with 1 if an answer is wrong or missing. Reaching a cap is reported, and is not a failure.`;
const RUNS = [...Object.keys(ROUTES), 'phc', 'julia', 'startup'];
/** Races that phc finishes sooner mostly compare the time to start a process. */
const SHORTEST_RACE = 0.5;

function refuse(message) {
  console.error(`${message} See --help.`);
  process.exit(2);
}

function readArguments() {
  const typed = (type, names) => names.split(' ').map((name) => [name, { type }]);
  const options = Object.fromEntries([
    ...typed('boolean', 'full list help'),
    ...typed('string', 'draw suite run phc-folder cap phc-cap repeats seed json export-julia'),
  ]);
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values: flags, positionals: patterns } = readArguments();

function positive(name, fallback) {
  const value = Number(flags[name] ?? fallback);
  return value > 0 && value < Infinity ? value : refuse(`--${name} takes a positive number.`);
}

function chosen(name, known) {
  const list = flags[name]?.split(',') ?? known;
  const unknown = list.find((item) => !known.includes(item));
  return unknown === undefined ? list : refuse(`--${name} does not know '${unknown}'.`);
}

function selectRows() {
  const suites = chosen('suite', [...new Set(ROWS.map((row) => row.suite))]);
  const named = patterns.flatMap((pattern) => {
    const expression = new RegExp(`^${pattern.replace(/[^\w*-]/g, '\\$&').replaceAll('*', '.*')}$`);
    const matches = ROWS.filter((row) => expression.test(row.name));
    return matches.length > 0 ? matches : refuse(`No row is named '${pattern}'.`);
  });
  const wanted = (row) =>
    patterns.length > 0 ? named.includes(row) : flags.full || flags.list || row.quick;
  return ROWS.filter((row) => suites.includes(row.suite) && wanted(row));
}

const seed = positive('seed', 1);
const rows = flags.draw ? drawRows(positive('draw'), seed) : selectRows();
const runs = chosen('run', RUNS);
const limits = { cap: positive('cap', flags.full ? 1800 : 30), repeats: positive('repeats', 3) };
const raceLimits = { ...limits, cap: positive('phc-cap', flags.full ? 120 : 10) };
const report = { routes: [], phc: [], julia: [] };

/** Saves after each record, so that an interrupted run keeps what it measured. */
function save() {
  if (flags.json) writeFileSync(flags.json, `${JSON.stringify(report, null, 2)}\n`);
}

function keep(list, print, record) {
  list.push(record);
  print(record);
  save();
  if (record.fault && !record.capped) process.exitCode = 1;
}

function describeMachine() {
  const { config, kernel, threads } = blasInfo();
  const gigabytes = Math.round(totalmem() / 2 ** 30);
  report.machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${gigabytes} GB, Node ${process.version}`;
  report.blas = `${config}, ${kernel} kernel, threads: ${threads}`;
  report.seed = seed;
  console.log(`${report.machine}\n${report.blas}`);
}

function stageShares({ stages = {} }) {
  const shown = Object.entries(stages).filter(([stage]) => stage !== 'total');
  return shown.map(([stage, seconds]) => `${stage} ${rounded(seconds)}`).join(', ');
}

function runRoutes() {
  const routes = runs.filter((run) => run in ROUTES);
  if (routes.length === 0) return;
  const print = startTable(
    'The library. Columns marked * are quoted from the paper, not measured.',
    [
      ['row', -16, (r) => r.row],
      ['route', -10, (r) => r.route],
      ['δ', 6, (r) => r.roots],
      ['γ', 4, (r) => r.corank],
      ['γ*', 4, (r) => r.quoted?.corank],
      ['#D', 7, (r) => r.monomials],
      ['#D*', 5, (r) => r.quoted?.monomials],
      ['BWE', 5, (r) => r.backwardError?.toExponential(0)],
      ['BWE*', 5, (r) => r.quoted?.backwardError?.toExponential(0)],
      ['seconds', 8, (r) => rounded(r.seconds)],
      ['seconds*', 8, (r) => r.quoted?.seconds],
      ['×geev', 6, (r) => r.geevSeconds && rounded(r.seconds / r.geevSeconds)],
      ['paths', 6, (r) => r.paths],
      ['ms/path', 7, (r) => r.paths && rounded((1000 * r.seconds) / r.paths)],
      ['MB', 5, (r) => r.megabytes?.toFixed(0)],
      ['check', -5, (r) => r.fault ?? 'ok'],
      ['strategy: seconds per stage', -1, (r) => r.strategy && `${r.strategy}: ${stageShares(r)}`],
    ],
  );
  for (const row of rows) {
    const built = row.build(seed);
    for (const route of routes) {
      const record = measureRoute(row, built, route, limits);
      if (record) keep(report.routes, print, record);
    }
  }
  const solved = report.routes.filter((record) => !record.fault);
  const ratios = solved.flatMap((paper) => {
    const ours = solved.find(({ row, route }) => row === paper.row && route === 'eigenvalue');
    return paper.route === 'paper' && paper.suite !== 'drift' && ours
      ? paper.seconds / ours.seconds
      : [];
  });
  if (ratios.length === 0) return;
  const mean = rounded(geometricMean(ratios));
  console.log(
    `\nPaper's route / eigenvalue method: geometric mean ${mean} over ${ratios.length} rows.`,
  );
}

function racePhc(entrants, race) {
  if (entrants.length === 0) return;
  if (!isInstalled('phc'))
    return console.log('\nphc is not on the PATH (Debian: phcpack). No race.');
  const atLeast = (capped, value) => `${capped ? '>' : ''}${rounded(value)}`;
  const isFair = (r) => !r.fault && !r.phcFailed;
  const print = startTable('The command line against phc -b -t2. A ratio under 1 is a loss.', [
    ['row', -16, (r) => r.row],
    ['roots', 5, (r) => r.roots],
    ['seconds', 8, (r) => atLeast(r.capped, r.seconds)],
    ['phc roots', 9, (r) => (r.phcCapped ? undefined : r.phcRoots)],
    ['phc seconds', 11, (r) => (r.phcFailed ? 'failed' : atLeast(r.phcCapped, r.phcSeconds))],
    [
      'phc / ours',
      10,
      (r) => (isFair(r) ? atLeast(r.phcCapped, r.phcSeconds / r.seconds) : undefined),
    ],
    ['status', -1, (r) => r.fault ?? r.status],
  ]);
  for (const entrant of entrants) keep(report.phc, print, race(entrant));
  const long = report.phc.filter((r) => r.phcSeconds > SHORTEST_RACE && !r.phcFailed);
  const ratios = long.filter(isFair).map((r) => r.phcSeconds / r.seconds);
  if (ratios.length === 0) return;
  console.log(
    `\nphc took over ${SHORTEST_RACE} s on ${long.length} systems. On the ${ratios.length} of them ` +
      `that we answered, phc / ours has a geometric mean of ${rounded(geometricMean(ratios))}.`,
  );
}

function raceJulia() {
  const installed = isInstalled('julia');
  const entrants = rows.filter(
    (row) => row.quoted?.homotopy || (installed && (row.raced || patterns.length > 0)),
  );
  if (entrants.length === 0) return;
  const print = startTable(
    `HomotopyContinuation.jl${installed ? '' : ': not run, julia is not on the PATH'}.`,
    [
      ['row', -16, (r) => r.row],
      ['roots', 5, (r) => r.roots],
      ['seconds', 8, (r) => rounded(r.seconds)],
      ['quoted, not measured', -22, (r) => r.quoted],
      ['', -1, (r) => r.note ?? ''],
    ],
  );
  for (const row of entrants) {
    const measured = installed ? runJulia(row, row.build(seed).system, raceLimits) : {};
    keep(report.julia, print, { row: row.name, quoted: row.quoted?.homotopy, ...measured });
  }
}

function timeStartup() {
  const solving = [CLI, 'solve', '-e', 'x^2 + y^2 = 4; x*y = 1', '--json'];
  // Alternating the two spreads any disturbance over both.
  const pairs = Array.from({ length: 21 }, () =>
    [['-e', '0'], solving].map((args) => timeProcess(process.execPath, args, limits.cap)),
  );
  const median = (side) => pairs.map((pair) => pair[side].seconds).sort((a, b) => a - b)[10];
  const right = pairs.every(
    ([, run]) => run.status === 0 && JSON.parse(run.stdout).roots.length === 4,
  );
  const [nodeSeconds, seconds] = [median(0), median(1)];
  report.startup = { seconds, nodeSeconds, fault: right ? undefined : 'wrong answer' };
  if (!right) process.exitCode = 1;
  console.log(
    `\nThe command line on two conics: ${rounded(seconds)} s, which is ` +
      `${rounded(seconds / nodeSeconds)} times node -e 0${right ? '' : ', with a wrong answer'}.`,
  );
  save();
}

if (flags.help) {
  console.log(HELP);
} else if (flags.list) {
  for (const row of rows) console.log(row.name.padEnd(18), row.suite, row.quick ? '(quick)' : '');
} else if (flags['export-julia']) {
  mkdirSync(flags['export-julia'], { recursive: true });
  for (const row of rows) {
    const script = juliaScript(row, row.build(seed).system);
    writeFileSync(join(flags['export-julia'], `${row.name}.jl`), script);
  }
} else if (flags['phc-folder']) {
  const names = readdirSync(flags['phc-folder']).filter((name) => name.endsWith('.phc'));
  if (names.length === 0) refuse('That folder has no .phc file.');
  describeMachine();
  racePhc(names.sort(), (name) => raceFile(join(flags['phc-folder'], name), raceLimits));
} else {
  describeMachine();
  runRoutes();
  if (runs.includes('phc')) {
    const entrants = rows.filter((row) => row.raced || (flags.run && patterns.length > 0));
    racePhc(entrants, (row) => raceRow(row, row.build(seed), raceLimits));
  }
  if (runs.includes('julia')) raceJulia();
  const filtered = patterns.length > 0 || flags.suite || flags.draw;
  if (flags.run ? runs.includes('startup') : !filtered) timeStartup();
}
