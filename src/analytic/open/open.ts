/** Kleinrock's open model: every arrival is admitted, and every queue has Poisson arrivals. */
import type { Plan } from "../plan.js";
import { loadsOf, SOURCE, type Solution, type SparseProblem } from "../problem.js";
import { ratesUnderLoad } from "./load-dependent.js";
import { carriedRates, spareCapacities } from "./saturation.js";

export function planOpen(problem: SparseProblem): Plan {
  return {
    steps: problem.demand.length,
    run: () => openSolution(problem, carriedRates(problem, problem.rate)),
  };
}

export function openSolution(problem: SparseProblem, throughput: Float64Array): Solution {
  const { station, stationKind } = problem;
  const rateLeft = spareCapacities(problem, throughput);
  const load = loadsOf(problem, throughput);
  for (const [at, rates] of problem.speedups) {
    if (rateLeft[at] > 0) [rateLeft[at]] = ratesUnderLoad(rates, load[at], 1);
  }
  const residence = problem.demand.map((demand, visit) =>
    stationKind[station[visit]] === SOURCE ? 0 : demand / rateLeft[station[visit]],
  );
  return { throughput, residence };
}
