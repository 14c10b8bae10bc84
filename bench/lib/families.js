// Families of systems, each written from its formula, and the comparison with the general solver.

export const range = (count) => Array.from({ length: count }, (_, k) => k);
const names = (letter, count) => range(count).map((k) => `${letter}${k}`);
const sum = (terms) => `(${terms.join(' + ')})`;

/** Two plane curves of this degree, with a parameter for every coefficient. */
export function curves(degree) {
  const terms = range(degree + 1).flatMap((i) => range(degree + 1 - i).map((j) => `x^${i}*y^${j}`));
  return {
    equations: ['a', 'b'].map((letter) => sum(terms.map((term, k) => `${letter}${k}*${term}`))),
    parameters: ['a', 'b'].flatMap((letter) => names(letter, terms.length)),
    roots: degree ** 2,
  };
}

/** The essential matrices E = x·A + y·B + z·C + D: det E = 0 and 2·E·Eᵀ·E = trace(E·Eᵀ)·E. */
export function essential() {
  const [three, e] = [
    range(3),
    (i, j) => `(x*a${3 * i + j} + y*b${3 * i + j} + z*c${3 * i + j} + d${3 * i + j})`,
  ];
  const gram = (i, j) => sum(three.map((k) => `${e(i, k)}*${e(j, k)}`));
  const trace = sum(three.map((k) => gram(k, k)));
  const cubic = (i, j) =>
    `2*${sum(three.map((k) => `${gram(i, k)}*${e(k, j)}`))} = ${trace}*${e(i, j)}`;
  const diagonal = (j, step) => three.map((i) => e(i, (j + step * i) % 3)).join('*');
  const determinant = sum(three.map((j) => `${diagonal(j, 1)} - ${diagonal(j, 2)}`));
  return {
    equations: [determinant, ...three.flatMap((i) => three.map((j) => cubic(i, j)))],
    parameters: [...'abcd'].flatMap((letter) => names(letter, 9)),
    roots: 10,
  };
}

/** The joint angles that put the tip of an arm with a turning base at (p, q, r). */
export const ARM = {
  equations: [
    'cos(t)*(l*cos(u) + m*cos(u + v)) = p',
    'sin(t)*(l*cos(u) + m*cos(u + v)) = q',
    'l*sin(u) + m*sin(u + v) = r',
  ],
  parameters: ['l', 'm', 'p', 'q', 'r'],
  roots: 4,
};

/** The steady states of two species that bind and saturate. */
export const REACTOR = {
  equations: ['a - x = v*x*y/(k + x)', 'b - y = w*x^2*y/(1 + y^2)'],
  parameters: ['a', 'b', 'k', 'v', 'w'],
  roots: 6,
};

/** The steady states of a grid: a generator at angle 0, and these many more, all joined by lines. */
export function powerGrid(generators) {
  const nodes = range(generators + 1);
  const sine = (i, j) => (j === 0 ? `s${i}` : `(s${i}*c${j} - c${i}*s${j})`);
  const line = (i, j) => `k${Math.min(i, j)}${Math.max(i, j)}`;
  const others = (i) => nodes.filter((j) => j !== i);
  const balance = (i) => `${sum(others(i).map((j) => `${line(i, j)}*${sine(i, j)}`))} = p${i}`;
  return {
    equations: others(0).flatMap((i) => [balance(i), `s${i}^2 + c${i}^2 = 1`]),
    parameters: nodes.flatMap((i) =>
      range(i)
        .map((j) => line(i, j))
        .concat(i > 0 ? `p${i}` : []),
    ),
    roots: range(generators).reduce((count, k) => (count * (2 * generators - k)) / (k + 1), 1),
  };
}

/** The feet of the normals from (p, q, r) to a fixed surface of this degree. One is the nearest point. */
export function nearestPoint(degree) {
  const [d, e] = [degree, degree - 1];
  return {
    equations: [
      `x^${d} + 2*y^${d} + 3*z^${d} + x*y*z = 1`,
      `x - p = t*(${d}*x^${e} + y*z)`,
      `y - q = t*(${2 * d}*y^${e} + x*z)`,
      `z - r = t*(${3 * d}*z^${e} + x*y)`,
    ],
    parameters: ['p', 'q', 'r'],
    roots: d * (d * d - d + 1),
  };
}

/** Normal values. One instance in `every` has small whole numbers instead, which is often degenerate. */
export function draw({ parameters }, count, every, seed = 1) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Float64Array.from({ length: count * parameters.length }, (_, k) =>
    Math.floor(k / parameters.length) % every === every - 1
      ? Math.floor(4 * uniform()) - 1
      : normal(),
  );
}

export function named({ parameters }, values, k) {
  return Object.fromEntries(parameters.map((name, j) => [name, values[k * parameters.length + j]]));
}

export function pointsOf({ offsets, points }, k, variables) {
  const width = 2 * variables;
  return range(offsets[k + 1] - offsets[k]).map((r) => [
    ...points.subarray((offsets[k] + r) * width, (offsets[k] + r + 1) * width),
  ]);
}

/** Whether instance k has the roots of this result in its order, and the same claim. */
export function agrees(solutions, k, result) {
  const points = pointsOf(solutions, k, result?.variables.length ?? 1);
  const isClaim = result?.status === 'complete' || result?.status === 'no-solutions';
  const expected = result?.roots.map(({ point }) => point.flat()) ?? [];
  const isClose = (point, r) =>
    Math.hypot(...point.map((part, j) => part - expected[r][j])) <=
    1e-7 * (1 + Math.hypot(...point));
  return (
    solutions.complete[k] === Number(isClaim) &&
    points.length === expected.length &&
    points.every(isClose)
  );
}

/** The general solver's result, or undefined where the equations divide by zero or overflow. */
export function generally(solveSync, { equations, variables }, parameters) {
  try {
    return solveSync(equations, { variables, parameters });
  } catch (error) {
    if (['INVALID_SYSTEM', 'LIMIT_EXCEEDED'].includes(error.code)) return undefined;
    throw error;
  }
}
