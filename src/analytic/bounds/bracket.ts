/** What the bounds share: from a chain's least and most time in queues to a solution. */
import { NEEDS_FIXED_RATES, type Plan, type Refusal } from "../plan.js";
import {
  DELAY,
  emptySolution,
  pureDelayOf,
  type Range,
  type Solution,
  type SparseProblem,
} from "../problem.js";

/** One chain. `sum` and `largest` are of its demands at queues; `delay` is the rest of its cycle. */
export interface Chain {
  customers: number;
  queues: { station: number; demand: number }[];
  sum: number;
  largest: number;
  delay: number;
}

/** Of a cycle. Asked only for a chain that has customers and visits a queue. */
export type TimeInQueues = (chain: Chain) => [least: number, most: number];

const STEPS_A_VISIT = 30;

export function refuseUnlessSimple({ population, speedups }: SparseProblem): Refusal | undefined {
  if (speedups.size > 0) return NEEDS_FIXED_RATES;
  if (population.filter((customers) => customers > 0).length <= 1) return undefined;
  return { reason: "it bounds a single chain only (asymptotic-bounds takes several)" };
}

/** `openThroughput` is given when the chains are open. */
export function planBracket(
  problem: SparseProblem,
  timeInQueues: TimeInQueues,
  openThroughput?: Float64Array,
): Plan {
  return {
    steps: STEPS_A_VISIT * problem.station.length,
    run: () => bracket(problem, timeInQueues, openThroughput),
  };
}

/** The plain figures are the optimistic end, with the time in queues spread in proportion to demand. */
function bracket(
  problem: SparseProblem,
  timeInQueues: TimeInQueues,
  openThroughput?: Float64Array,
): Solution {
  const { chainCount, firstVisit, station, stationKind, demand, population, thinkTime } = problem;
  const range = (): Range => [new Float64Array(chainCount), new Float64Array(chainCount)];
  const bounds = { throughput: range(), responseTime: range() };
  const { throughput, residence } = emptySolution(problem);
  for (let index = 0; index < chainCount; index++) {
    if (population[index] === 0) continue;
    const chain = chainOf(problem, index);
    const [least, most] = chain.sum > 0 ? timeInQueues(chain) : [0, 0];
    const rateAt = (time: number) =>
      openThroughput?.[index] ?? chain.customers / (chain.delay + time);
    throughput[index] = rateAt(least);
    bounds.throughput[0][index] = rateAt(most);
    bounds.throughput[1][index] = rateAt(least);
    bounds.responseTime[0][index] = chain.delay - thinkTime[index] + least;
    bounds.responseTime[1][index] = chain.delay - thinkTime[index] + most;
    for (let visit = firstVisit[index]; visit < firstVisit[index + 1]; visit++) {
      const stretch = stationKind[station[visit]] === DELAY ? 1 : least / chain.sum;
      residence[visit] = demand[visit] * stretch;
    }
  }
  return { throughput, residence, bounds };
}

function chainOf(problem: SparseProblem, index: number): Chain {
  const { firstVisit, station, stationKind, demand, population } = problem;
  const delay = pureDelayOf(problem, index);
  const chain: Chain = { customers: population[index], queues: [], sum: 0, largest: 0, delay };
  for (let visit = firstVisit[index]; visit < firstVisit[index + 1]; visit++) {
    if (stationKind[station[visit]] === DELAY) continue;
    chain.queues.push({ station: station[visit], demand: demand[visit] });
    chain.sum += demand[visit];
    chain.largest = Math.max(chain.largest, demand[visit]);
  }
  return chain;
}
