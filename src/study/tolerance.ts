import type { NetworkResult } from "../model/results.js";
import { MEASURES, relativeError, sizeOf } from "./accuracy.js";

/** A sentence for each figure in which the solution's worst channel errs by more than `tolerance`. */
export function breachesOf(
  { method, channels }: NetworkResult,
  simulation: NetworkResult,
  tolerance: number,
): string[] {
  const percent = (fraction: number) => `${Number((100 * fraction).toPrecision(4))}%`;
  return MEASURES.flatMap((measure) => {
    const errors = channels.map((channel, i) =>
      sizeOf(relativeError(channel[measure], simulation.channels[i][measure])),
    );
    const worst = errors.reduce((most, error) => Math.max(most, error), 0);
    if (worst <= tolerance) return [];
    const size = worst < Infinity ? percent(worst) : "an infinite amount";
    const { name } = channels[errors.indexOf(worst)];
    return `${method} is off by ${size} in the ${measure} of channel ${name}, over ${percent(tolerance)}`;
  });
}
