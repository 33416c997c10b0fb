/**
 * Open chains beside closed ones. A closed chain sees each queue slowed by the open load on it,
 * and an open customer finds the closed customers as they are over time. Both are exact under
 * product form.
 */
import { customersByStation } from "./approximate/stations.js";
import { busyRatesUnderLoad, ratesUnderLoad, slowdownAt } from "./open/load-dependent.js";
import { carriedRates, openRates, spareCapacities } from "./open/saturation.js";
import { isRefusal, type Plan, type Planner, type Refusal, refuseIfTooLarge } from "./plan.js";
import { DELAY, loadsOf, queueLengthsOf, type Solution, type SparseProblem } from "./problem.js";

const STEPS_PER_TERM = 5;

/** What the open chains leave to the closed ones. */
interface OpenLoad {
  carried: Float64Array;
  /** By station. */
  spare: Float64Array;
  /** By station: the most closed customers that can be there. */
  customers: Float64Array;
  /** Of the load-dependent queues that are not saturated. */
  speedups: Map<number, readonly number[]>;
  busyRates: Map<number, readonly number[]>;
}

export function planMixed(
  planClosed: Planner,
  problem: SparseProblem,
  mostSteps: number,
): Plan | Refusal {
  if (!problem.population.includes(Infinity)) return planClosed(problem, mostSteps);
  const open = openLoadOf(problem, mostSteps);
  if (isRefusal(open)) return open;
  const plan = planClosed(closedPart(problem, open), mostSteps);
  if (isRefusal(plan)) return plan;
  return { ...plan, run: () => addOpenChains(problem, plan.run(), open) };
}

function openLoadOf(problem: SparseProblem, mostSteps: number): OpenLoad | Refusal {
  const { population } = problem;
  const carried = carriedRates(problem, openRates(problem));
  const spare = spareCapacities(problem, carried);
  const load = loadsOf(problem, carried);
  const closed = population.map((count) => (count === Infinity ? 0 : count));
  const customers = customersByStation({ ...problem, population: closed });
  const speedups: OpenLoad["speedups"] = new Map();
  const busyRates = new Map(problem.busyRates);
  let steps = 0;
  for (const [station, rates] of problem.speedups) {
    if (load[station] === 0) speedups.set(station, rates);
    if (load[station] === 0 || spare[station] === 0) continue;
    const count = Math.min(rates.length, customers[station] + 1);
    steps += STEPS_PER_TERM * rates.length * count * (busyRates.has(station) ? 2 : 1);
    const refusal = refuseIfTooLarge(steps, 0, mostSteps);
    if (refusal) return refusal;
    const slowed = ratesUnderLoad(rates, load[station], count);
    speedups.set(station, slowed);
    if (busyRates.has(station)) {
      busyRates.set(station, busyRatesUnderLoad(rates, load[station], slowed));
    }
  }
  return { carried, spare, customers, speedups, busyRates };
}

/** Open chains, and closed ones stuck at a saturated queue, keep their place with no customers. */
function closedPart(problem: SparseProblem, open: OpenLoad): SparseProblem {
  const { chainCount, firstVisit, station } = problem;
  const population = problem.population.map((count) => (count === Infinity ? 0 : count));
  const demand = problem.demand.slice();
  for (let chain = 0; chain < chainCount; chain++) {
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      const at = station[visit];
      if (open.spare[at] === 0) population[chain] = 0;
      else if (!open.speedups.has(at)) demand[visit] /= open.spare[at];
    }
  }
  const speedups = new Map([...open.speedups].filter(([at]) => open.customers[at] > 0));
  return { ...problem, population, demand, speedups, busyRates: open.busyRates };
}

function addOpenChains(problem: SparseProblem, solution: Solution, open: OpenLoad): Solution {
  const { chainCount, firstVisit, station, demand, population } = problem;
  const { throughput, residence } = solution;
  const slowdown = slowdownsOf(problem, open, queueLengthsOf(problem, solution));
  for (const [at, exact] of solution.openSlowdown ?? []) slowdown[at] = exact;
  for (let chain = 0; chain < chainCount; chain++) {
    const isOpen = population[chain] === Infinity;
    if (isOpen) throughput[chain] = open.carried[chain];
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      const at = station[visit];
      const busy = solution.openBusyPerWork?.get(at);
      if (isOpen && busy !== undefined) solution.busyPerWork?.set(visit, busy);
      if (isOpen) residence[visit] = demand[visit] * slowdown[at];
      else if (open.spare[at] === 0 && population[chain] > 0) residence[visit] = Infinity;
    }
  }
  return solution;
}

/** By station: an open customer's residence over demand, on finding `ahead` closed customers. */
function slowdownsOf(problem: SparseProblem, open: OpenLoad, ahead: Float64Array): Float64Array {
  return ahead.map((found, at) => {
    if (problem.stationKind[at] === DELAY) return 1;
    const rates = open.speedups.get(at);
    return rates ? slowdownAt(rates, found) : (1 + found) / open.spare[at];
  });
}
