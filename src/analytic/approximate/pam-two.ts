/**
 * PAM_TWO of Hsieh and Lam (1988): the last two steps of MVA. Taking a customer away changes only
 * the chains that share a queue with it, so the work is the sum of each queue's visitors squared.
 */
import { NEEDS_FIXED_RATES, type Plan, type Refusal, refuseIfTooLarge } from "../plan.js";
import { DELAY, type SparseProblem, type Visitors, visitorsOf } from "../problem.js";
import { relieveOverloads } from "./overloads.js";
import { lastMvaStep, pamBasic, proportionsOf } from "./pam-basic.js";

export function planPamTwo(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  const visitors = visitorsOf(problem);
  let steps = 0;
  problem.stationKind.forEach((kind, at) => {
    if (kind !== DELAY) steps += 3 * (visitors.first[at + 1] - visitors.first[at]) ** 2;
  });
  const run = () => relieveOverloads(problem, lastMvaStep(problem, queuesFound(problem, visitors)));
  return refuseIfTooLarge(steps, 0, mostSteps) ?? { steps, run };
}

/** Step 2.1: for each visit, the station's queue with one customer of that chain taken away. */
function queuesFound(problem: SparseProblem, visitors: Visitors): Float64Array {
  const { chainCount, firstVisit, station, stationKind, demand, population } = problem;
  const proportion = proportionsOf(problem);
  const { throughput, residence } = pamBasic(problem, proportion);
  const fullCycle = population.map((count, chain) => count / throughput[chain]);
  const cycle = new Float64Array(chainCount);
  const cycleIsWithout = new Int32Array(chainCount).fill(-1);
  const found = new Float64Array(demand.length);

  function shortenCycles(absent: number, visit: number): void {
    for (let i = visitors.first[station[visit]]; i < visitors.first[station[visit] + 1]; i++) {
      const other = visitors.chain[i];
      if (cycleIsWithout[other] !== absent) cycle[other] = fullCycle[other];
      cycleIsWithout[other] = absent;
      cycle[other] -= demand[visitors.visit[i]] * proportion[visit];
    }
  }

  function sumQueue(absent: number, visit: number): void {
    for (let i = visitors.first[station[visit]]; i < visitors.first[station[visit] + 1]; i++) {
      const other = visitors.chain[i];
      const customers = population[other] - (other === absent ? 1 : 0);
      const time = residence[visitors.visit[i]] - demand[visitors.visit[i]] * proportion[visit];
      if (customers > 0) found[visit] += (customers * time) / cycle[other];
    }
  }

  for (let absent = 0; absent < chainCount; absent++) {
    if (population[absent] === 0) continue;
    const end = firstVisit[absent + 1];
    for (let visit = firstVisit[absent]; visit < end; visit++) {
      if (stationKind[station[visit]] !== DELAY) shortenCycles(absent, visit);
    }
    for (let visit = firstVisit[absent]; visit < end; visit++) {
      if (stationKind[station[visit]] !== DELAY) sumQueue(absent, visit);
    }
  }
  return found;
}
