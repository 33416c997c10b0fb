/** Fraction Line (Cherreddi, section 4.4): a chain's share at a queue is linear in its size. */
import type { Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type Estimate, planEstimate } from "./iterate.js";
import { LINE_STEPS_A_VISIT, lineEstimate } from "./line.js";

export const planFractionLine: Planner = (problem, mostSteps) =>
  planEstimate(problem, mostSteps, fractionLine, LINE_STEPS_A_VISIT * problem.station.length);

export function fractionLine(problem: SparseProblem): Estimate {
  return lineEstimate(
    problem,
    (customers) => (customers - 2) / customers,
    () => 1,
  );
}
