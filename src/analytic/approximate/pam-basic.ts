/** PAM_BASIC of Hsieh and Lam (1988): the last step of MVA, from queues in proportion to demand. */
import { NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import {
  DELAY,
  emptySolution,
  type Solution,
  type SparseProblem,
  sumByStation,
} from "../problem.js";

export function planPamBasic(problem: SparseProblem): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  return { steps: 3 * problem.demand.length, run: () => pamBasic(problem) };
}

export function pamBasic(problem: SparseProblem, proportion = proportionsOf(problem)): Solution {
  const queue = sumByStation(problem, problem.population, proportion);
  const found = new Float64Array(proportion.length);
  for (let visit = 0; visit < found.length; visit++) {
    found[visit] = queue[problem.station[visit]] - proportion[visit];
  }
  return lastMvaStep(problem, found);
}

/** The paper's γ: each visit's share of its chain's cycle in an empty network. */
export function proportionsOf(problem: SparseProblem): Float64Array {
  const { chainCount, firstVisit, demand, thinkTime } = problem;
  const proportion = new Float64Array(demand.length);
  for (let chain = 0; chain < chainCount; chain++) {
    const end = firstVisit[chain + 1];
    let cycle = thinkTime[chain];
    for (let visit = firstVisit[chain]; visit < end; visit++) cycle += demand[visit];
    for (let visit = firstVisit[chain]; visit < end; visit++)
      proportion[visit] = demand[visit] / cycle;
  }
  return proportion;
}

/** The solution, given the queue that a customer finds on arrival at each visit. */
export function lastMvaStep(
  problem: SparseProblem,
  found: Float64Array,
  solution = emptySolution(problem),
): Solution {
  const { chainCount, firstVisit, station, stationKind, demand, population, thinkTime } = problem;
  const { throughput, residence } = solution;
  for (let chain = 0; chain < chainCount; chain++) {
    if (population[chain] === 0) continue;
    let cycle = thinkTime[chain];
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      const ahead = stationKind[station[visit]] === DELAY ? 0 : found[visit];
      residence[visit] = demand[visit] * (1 + ahead);
      cycle += residence[visit];
    }
    throughput[chain] = population[chain] / cycle;
  }
  return solution;
}
