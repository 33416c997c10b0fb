/** Bard-Schweitzer (Bolch 2002; Cherreddi's PE): a chain's queues are in proportion to its size. */
import type { Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type Estimate, planEstimate } from "./iterate.js";

export const planSchweitzer: Planner = (problem, mostSteps) =>
  planEstimate(problem, mostSteps, schweitzer);

export function schweitzer(problem: SparseProblem): Estimate {
  const { chainCount, firstVisit, station, population } = problem;
  return (queue, total, found) => {
    for (let chain = 0; chain < chainCount; chain++) {
      const ownShare = 1 / Math.max(1, population[chain]);
      for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
        found[visit] = total[station[visit]] - ownShare * queue[visit];
      }
    }
  };
}
