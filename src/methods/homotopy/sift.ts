// From the simple roots of a square system to those of the exact overdetermined one behind it.
import { sharpenRoots, type Terms } from '../../homotopy/path-kernels.js';
import { toPreciseTerms } from '../../homotopy/terms.js';
import { squareUp } from '../../polynomial/square-up.js';
import type { Problem } from '../../problem/problem.js';
import { largestModulus, type Estimate } from '../../roots/estimate.js';

/** Above this residual, a root of the square system is clearly none of the whole. */
export const FOREIGN = 1e-7;
/** More than the error of a root from double-double: per size of the point, and per sensitivity. */
const AGREEMENT = { size: 1e-15, sensitivity: 1e-22 };

function fitting(candidates: readonly Estimate[], { polisher }: Problem): Estimate[] {
  const measured = polisher.measure(candidates.map(({ point }) => point));
  const near = measured.filter((one) => !polisher.satisfies(one) && one.residual <= FOREIGN);
  const moved = polisher.refine(near.map(({ point }) => point));
  const refined = new Map(near.map((one, k) => [one, moved[k]]));
  return measured.flatMap((one, k) => {
    const { radius } = candidates[k];
    const root = refined.get(one) ?? one;
    // Beyond the error of the point, a better fit is only that of a near miss.
    const stays = root.point.every(
      (part, at) => Math.abs(part - one.point[at]) <= 10 * radius[at >> 1],
    );
    return stays && polisher.satisfies(root) ? [{ ...root, radius }] : [];
  });
}

/**
 * Those that satisfy all equations. A near miss can do so to rounding, but unlike a root it moves
 * when the equations are combined in another way. `terms` is the square system.
 */
export function sift(candidates: readonly Estimate[], terms: Terms, problem: Problem): Estimate[] {
  const roots = fitting(candidates, problem);
  if (roots.length === 0 || !terms.low) return roots;
  const { system, polisher, scaling, random } = problem;
  const other = toPreciseTerms(squareUp(system, polisher.system.factors, random), scaling);
  if (!other) return roots;
  const points = roots.map(({ point }) => point);
  const [first, second] = [sharpenRoots(terms, points), sharpenRoots(other, points)];
  return roots.filter(({ point, sensitivity }, k) => {
    const [before, after] = [first[k], second[k]];
    const allowed =
      AGREEMENT.size * Math.max(1, largestModulus(point)) +
      AGREEMENT.sensitivity * Math.max(...sensitivity);
    return !(before && after?.some((part, at) => Math.abs(part - before[at]) > allowed));
  });
}
