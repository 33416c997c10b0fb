/** Bard's large-population method (Cherreddi's LCP): an arrival finds the whole mean queue. */
import type { Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type Estimate, planEstimate } from "./iterate.js";

export const planBard: Planner = (problem, mostSteps) => planEstimate(problem, mostSteps, bard);

function bard({ station }: SparseProblem): Estimate {
  return (_queue, total, found) => {
    for (let visit = 0; visit < found.length; visit++) found[visit] = total[station[visit]];
  };
}
