/** PAM_IMPROVED of Hsieh and Lam (1988): PAM_BASIC, with no queue left overloaded. */
import { NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import { DELAY, loadsOf, pureDelayOf, type Solution, type SparseProblem } from "../problem.js";
import { pamBasic } from "./pam-basic.js";

export function planPamImproved(problem: SparseProblem): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  return {
    steps: 5 * problem.demand.length,
    run: () => relieveOverloads(problem, pamBasic(problem)),
  };
}

/** Steps 3 to 5. The paper leaves the times alone; they are stretched here to keep Little's law. */
export function relieveOverloads(problem: SparseProblem, solution: Solution): Solution {
  const { chainCount, firstVisit, station, stationKind, population } = problem;
  const { throughput, residence } = solution;
  const load = loadsOf(problem, throughput);
  for (let chain = 0; chain < chainCount; chain++) {
    let heaviest = 0;
    let inQueues = 0;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (stationKind[station[visit]] === DELAY) continue;
      heaviest = Math.max(heaviest, load[station[visit]]);
      inQueues += residence[visit];
    }
    if (heaviest <= 1 || population[chain] === 0) continue;
    throughput[chain] /= heaviest;
    const stretch = heaviest + ((heaviest - 1) * pureDelayOf(problem, chain)) / inQueues;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (stationKind[station[visit]] !== DELAY) residence[visit] *= stretch;
    }
  }
  return solution;
}
