/** OPEN-IDEAL of Lam and Hsieh (1987): the open model, told the closed model's throughputs. */
import { isRefusal, NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { openSolution } from "./open.js";

export function planOpenIdeal(problem: SparseProblem, closed: Plan | Refusal): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  if (isRefusal(closed)) return closed;
  return { steps: closed.steps, run: () => openSolution(problem, closed.run().throughput) };
}
