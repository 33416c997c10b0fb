/**
 * Open chains beside closed ones. A closed chain sees each queue slowed by the open load on it,
 * and an open customer finds the closed queue at its mean. Both are exact under product form.
 */
import { carriedRates, spareCapacities } from "./open/saturation.js";
import { isRefusal, type Plan, type Planner, type Refusal } from "./plan.js";
import { DELAY, queueLengthsOf, type Solution, type SparseProblem } from "./problem.js";

export function planMixed(
  planClosed: Planner,
  problem: SparseProblem,
  mostSteps: number,
): Plan | Refusal {
  const { population, rate } = problem;
  if (!population.includes(Infinity)) return planClosed(problem, mostSteps);
  const offered = rate.map((value, chain) => (population[chain] === Infinity ? value : 0));
  const carried = carriedRates(problem, offered);
  const spare = spareCapacities(problem, carried);
  if ([...problem.speedups.keys()].some((station) => spare[station] < 1)) {
    return { reason: "an open chain visits a load-dependent station" };
  }
  const plan = planClosed(closedPart(problem, spare), mostSteps);
  if (isRefusal(plan)) return plan;
  return { ...plan, run: () => addOpenChains(problem, plan.run(), carried, spare) };
}

/** Open chains, and closed ones stuck at a saturated queue, keep their place with no customers. */
function closedPart(problem: SparseProblem, spare: Float64Array): SparseProblem {
  const { chainCount, firstVisit, station } = problem;
  const population = problem.population.map((count) => (count === Infinity ? 0 : count));
  const demand = problem.demand.slice();
  for (let chain = 0; chain < chainCount; chain++) {
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (spare[station[visit]] === 0) population[chain] = 0;
      else demand[visit] /= spare[station[visit]];
    }
  }
  return { ...problem, population, demand };
}

function addOpenChains(
  problem: SparseProblem,
  solution: Solution,
  carried: Float64Array,
  spare: Float64Array,
): Solution {
  const { chainCount, firstVisit, station, stationKind, demand, population } = problem;
  const { throughput, residence } = solution;
  const closedQueue = queueLengthsOf(problem, solution);
  for (let chain = 0; chain < chainCount; chain++) {
    const isOpen = population[chain] === Infinity;
    if (isOpen) throughput[chain] = carried[chain];
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      const at = station[visit];
      const ahead = stationKind[at] === DELAY ? 0 : closedQueue[at];
      if (isOpen) residence[visit] = (demand[visit] * (1 + ahead)) / spare[at];
      else if (spare[at] === 0 && population[chain] > 0) residence[visit] = Infinity;
    }
  }
  return solution;
}
