/** OPEN-IDEAL of Lam and Hsieh (1987): the open model, told the closed model's throughputs. */
import { isRefusal, type Plan, type Refusal } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { openSolution } from "./open.js";

export function planOpenIdeal(problem: SparseProblem, closed: Plan | Refusal): Plan | Refusal {
  if (isRefusal(closed)) return closed;
  const run = () => {
    const solution = closed.run();
    return { ...solution, ...openSolution(problem, solution.throughput) };
  };
  return { steps: closed.steps, run };
}
