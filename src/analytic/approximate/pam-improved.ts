/** PAM_IMPROVED of Hsieh and Lam (1988): PAM_BASIC, with no queue left overloaded. */
import { NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { relieveOverloads } from "./overloads.js";
import { pamBasic } from "./pam-basic.js";

export function planPamImproved(problem: SparseProblem): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  return {
    steps: 5 * problem.demand.length,
    run: () => relieveOverloads(problem, pamBasic(problem)),
  };
}
