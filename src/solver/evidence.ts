// What the attempts have shown so far, and the two ways in which it can amount to a claim.
import { multiplicityPattern, type Census } from '../exact/census.js';
import { distinct } from '../roots/distinct.js';
import { modulus, type Estimate, type MultipleRoot } from '../roots/estimate.js';
import { unlessBrokenDown, type Findings } from './attempt.js';
import { censusBudget } from './limits.js';
import type { Problem } from './problem.js';

/** A degree fall is trusted only when what it dropped is this small. */
const CLEAN_FALL = 1e-10;

export function totalMultiplicity(roots: readonly MultipleRoot[]): number {
  return roots.reduce((sum, root) => sum + root.multiplicity, 0);
}

function hasZeroCoordinate({ point, radius }: Estimate): boolean {
  return radius.some((_, j) => modulus(point, j) === 0);
}

export class Evidence {
  /** The latest attempt that reached the rank condition. */
  latest?: Findings;
  /** The verified simple roots of all attempts, each once. */
  simple: readonly Estimate[] = [];
  private multiple: readonly MultipleRoot[] = [];
  private pattern?: Map<number, number>;

  constructor(private readonly problem: Problem) {}

  add(findings: Findings): void {
    this.latest = findings;
    const { tally } = findings;
    if (!tally) return;
    if (tally.multiple.length > 0) this.multiple = tally.multiple;
    if (this.simple.length === 0) this.simple = [...tally.simple];
    else this.addSimple(tally.simple);
  }

  addSimple(found: readonly Estimate[]): void {
    const all = [...new Set([...this.simple, ...found])];
    this.simple = distinct(
      all.sort((a, b) => a.residual - b.residual),
      this.problem.separation,
    );
  }

  roots(): MultipleRoot[] {
    const { simple, multiple } = this;
    const apart =
      multiple.length > 0 ? distinct(simple, this.problem.separation, multiple) : simple;
    return [...apart.map((estimate) => ({ estimate, multiplicity: 1 })), ...multiple];
  }

  /**
   * Whether the latest attempt had clear ranks and left no eigenvalue open. `upToRounding` also
   * accepts what floating point cannot settle exactly: roots at infinity and, when coefficients
   * are rounded anyway, multiple roots.
   */
  accountsForItself(upToRounding: boolean): boolean {
    const { latest, problem } = this;
    if (!latest?.log.clear) return false;
    const { offer, tally, log } = latest;
    const { torus = false } = problem.options;
    const cleanFalls = upToRounding && offer.onlyInfinityLost && log.noise < CLEAN_FALL;
    if (!offer.exhaustive && !torus && !cleanFalls) return false;
    if (!tally) return this.simple.length === 0;
    // With a larger A0, points at infinity can join a cluster without moving its coordinates.
    const simplex = (offer.tuple?.shifts.size ?? 0) <= offer.recipe.length + 1;
    const full = this.simple.length === latest.eigenvalues;
    if (upToRounding && !full) this.resolve(simplex && (problem.system.rounded || problem.inexact));
    if (tally.open.length > 0 && !full) return false;
    this.multiple = full ? [] : tally.multiple;
    // A root that only another attempt found refutes the ranks of this one.
    if (!full && this.roots().length !== tally.rootCount) return false;
    // Where a coordinate is a quotient, one eigenvector can stand for many points with zeros.
    const direct = offer.recipe.every(
      (factors) => factors.length === 2 && factors[0][0] === 0 && factors[1][1] === 1,
    );
    return direct || torus || !this.simple.some(hasZeroCoordinate);
  }

  /** Whether the verified roots and their multiplicities are those of the exact count. */
  matches(census: Census): boolean {
    if (this.latest && this.simple.length !== census.count) this.resolve(false);
    if (this.simple.length === census.count) {
      this.multiple = [];
      return true;
    }
    if (!this.latest) return false;
    this.problem.stopwatch.enter('count');
    const pattern = (this.pattern ??= multiplicityPattern(census, censusBudget(this.problem)));
    if (!pattern || pattern.get(1) === census.count) return false;
    this.resolve(true);
    const roots = this.roots();
    const found = (multiplicity: number): number =>
      roots.filter((root) => root.multiplicity === multiplicity).length;
    return (
      totalMultiplicity(roots) === census.count &&
      [...pattern].every(([multiplicity, count]) => found(multiplicity) === count)
    );
  }

  private resolve(withClusters: boolean): void {
    const { latest } = this;
    if (!latest?.tally?.open.length) return;
    const { tally } = latest;
    this.problem.stopwatch.enter('clusters');
    unlessBrokenDown(() => {
      tally.followFarPoints();
      if (withClusters) tally.gatherClusters();
    });
    this.add(latest);
  }
}
