/** What Wang and Sevcik's two methods share (Cherreddi, sections 4.3 and 4.4). */
import { DELAY, type SparseProblem } from "../problem.js";
import type { Estimate } from "./iterate.js";

export const LINE_STEPS_A_VISIT = 3;

/**
 * Both draw a line from a chain's queue with one customer to its queue with all N. With one fewer
 * it has `queueWeight(N)` times the latter and `aloneWeight(N)` times the former.
 */
export function lineEstimate(
  problem: SparseProblem,
  queueWeight: (customers: number) => number,
  aloneWeight: (customers: number) => number,
): Estimate {
  const { chainCount, firstVisit, station, stationKind, demand, population, thinkTime } = problem;
  const ofQueue = population.map((count) => (count > 1 ? queueWeight(count) : 0));
  const ofAlone = population.map((count) => (count > 1 ? aloneWeight(count) : 0));
  const timeAlone = new Float64Array(demand.length);
  return (queue, total, found) => {
    for (let chain = 0; chain < chainCount; chain++) {
      if (population[chain] === 0) continue;
      let cycleAlone = thinkTime[chain];
      for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
        const at = station[visit];
        found[visit] = stationKind[at] === DELAY ? 0 : total[at] - queue[visit];
        timeAlone[visit] = demand[visit] * (1 + found[visit]);
        cycleAlone += timeAlone[visit];
      }
      for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
        const alone = timeAlone[visit] / cycleAlone;
        found[visit] += ofQueue[chain] * queue[visit] + ofAlone[chain] * alone;
      }
    }
  };
}
