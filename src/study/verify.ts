import type { NetworkModel } from "../model/network.js";
import type { NetworkResult } from "../model/results.js";
import type { JobRunner } from "../simulation/jobs.js";
import { type SimulateOptions, simulate } from "../simulation/simulate.js";

export interface Verification {
  before: NetworkResult;
  after: NetworkResult;
}

/** Simulates a network before and after a change, on the same random streams. */
export async function verifyChange(
  before: NetworkModel,
  after: NetworkModel,
  { onProgress, ...options }: SimulateOptions = {},
  runner?: JobRunner,
): Promise<Verification> {
  const run = (model: NetworkModel, half: number) => {
    const report = onProgress && ((fraction: number) => onProgress((half + fraction) / 2));
    return simulate(model, { ...options, onProgress: report }, runner);
  };
  return { before: await run(before, 0), after: await run(after, 1) };
}
