/** Queue Line (Cherreddi, section 4.3): a chain's queue is linear in its population. */
import type { Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type Estimate, planEstimate } from "./iterate.js";
import { LINE_STEPS_A_VISIT, lineEstimate } from "./line.js";

export const planQueueLine: Planner = (problem, mostSteps) =>
  planEstimate(problem, mostSteps, queueLine, LINE_STEPS_A_VISIT * problem.station.length);

export function queueLine(problem: SparseProblem): Estimate {
  return lineEstimate(
    problem,
    (customers) => (customers - 2) / (customers - 1),
    (customers) => 1 / (customers - 1),
  );
}
