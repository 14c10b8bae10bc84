export { EigenrootsError, type ErrorCode, type SourcePosition } from './base/errors.js';
export { solveMany, type Job, type JobOutcome, type SolveManyOptions } from './batch/solve-many.js';
export { solve, type AsyncSolveOptions } from './batch/solve.js';
export type {
  Coefficient,
  ParameterValues,
  PolynomialObject,
  SystemInput,
  SystemObject,
} from './parse/input.js';
export { toText } from './parse/rewrite.js';
export type { Complex } from './polynomial/system.js';
export type { Certificate } from './roots/certify.js';
export { analyze } from './solver/analyze.js';
export { certify } from './solver/certify.js';
export { createPlan } from './solver/create-plan.js';
export type { SolveOptions, TupleObject } from './solver/options.js';
export { loadPlan } from './solver/load-plan.js';
export type { Plan } from './solver/plan.js';
export type { Analysis, Progress, Result, Root, Stats, Status } from './solver/result.js';
export { solveSync } from './solver/solve.js';
export { plantedSystem, randomSystem } from './tuples/generate.js';
