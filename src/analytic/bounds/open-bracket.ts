/** Bolch's type C. An open chain's throughput is known: its rate, or what its bottleneck carries. */
import { carriedRates, openRates, spareCapacities } from "../open/saturation.js";
import { NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import type { Solution, SparseProblem } from "../problem.js";
import { type Chain, planBracket } from "./bracket.js";

/** `loads` are those of the chain's queues, all below 1. */
export type OpenTimeInQueues = (chain: Chain, loads: number[]) => [least: number, most: number];

export function planOpenBracket(
  problem: SparseProblem,
  timeInQueues: OpenTimeInQueues,
): Plan | Refusal {
  const { population, speedups } = problem;
  if (population.some((customers) => customers > 0 && customers < Infinity)) {
    return { reason: "it does not bound open and closed chains together" };
  }
  if (speedups.size > 0) return NEEDS_FIXED_RATES;
  const carried = carriedRates(problem, openRates(problem));
  const spare = spareCapacities(problem, carried);
  const plan = planBracket(
    problem,
    (chain) => {
      const loads = chain.queues.map(({ station }) => 1 - spare[station]);
      return loads.includes(1) ? [Infinity, Infinity] : timeInQueues(chain, loads);
    },
    carried,
  );
  return { ...plan, run: () => blameOnlyFullQueues(problem, spare, plan.run()) };
}

/** An endless wait belongs to the saturated queue, not to the others on the way. */
function blameOnlyFullQueues(
  problem: SparseProblem,
  spare: Float64Array,
  solution: Solution,
): Solution {
  const { station, demand } = problem;
  const residence = solution.residence.map((time, visit) =>
    time === Infinity && spare[station[visit]] > 0 ? demand[visit] : time,
  );
  return { ...solution, residence };
}
