/** What a new channel finds at each station. */
import { carriedRates, openRates, spareCapacities } from "../../analytic/open/saturation.js";
import type { SparseProblem } from "../../analytic/problem.js";

/** The share of the time that the channels with no window leave. */
export function spareOf(problem: SparseProblem): Float64Array {
  const { population, stationCount } = problem;
  if (!population.includes(Infinity)) return new Float64Array(stationCount).fill(1);
  return spareCapacities(problem, carriedRates(problem, openRates(problem)));
}

/** Step 1 of HRA: each window, spread over its stations in proportion to the demands there. */
export function queuesOf(problem: SparseProblem, spare: Float64Array): Float64Array {
  const { chainCount, firstVisit, station, demand, population, thinkTime } = problem;
  const queue = new Float64Array(problem.stationCount);
  for (let chain = 0; chain < chainCount; chain++) {
    const end = firstVisit[chain + 1];
    let cycle = thinkTime[chain];
    for (let visit = firstVisit[chain]; visit < end; visit++) {
      cycle += demand[visit] / spare[station[visit]];
    }
    if (population[chain] === Infinity || cycle === Infinity) continue;
    for (let visit = firstVisit[chain]; visit < end; visit++) {
      queue[station[visit]] += (population[chain] * demand[visit]) / spare[station[visit]] / cycle;
    }
  }
  return queue;
}
