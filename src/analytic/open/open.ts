/** Kleinrock's open model: every arrival is admitted, and every queue is M/M/1 on its own. */
import { NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import { SOURCE, type Solution, type SparseProblem } from "../problem.js";
import { carriedRates, spareCapacities } from "./saturation.js";

export function planOpen(problem: SparseProblem): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  return {
    steps: problem.demand.length,
    run: () => openSolution(problem, carriedRates(problem, problem.rate)),
  };
}

export function openSolution(problem: SparseProblem, throughput: Float64Array): Solution {
  const { station, stationKind } = problem;
  const spare = spareCapacities(problem, throughput);
  const residence = problem.demand.map((demand, visit) =>
    stationKind[station[visit]] === SOURCE ? 0 : demand / spare[station[visit]],
  );
  return { throughput, residence };
}
