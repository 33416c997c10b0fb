/** The share of time that the one server of a station with a `speedup` is busy. */
import { customersByStation, rateWith } from "../approximate/stations.js";
import { loadsOf, queueLengthsOf, type Solution, sumByStation } from "../problem.js";
import type { QueueingProblem } from "./queueing-problem.js";

/** A queue that can grow this far past its last rate is taken to have no end. */
const LONGEST_TAIL = 200;
const LEAST_LOG_LOAD = -700;
const LOG_LOAD_PAST_PEAK = 40;
const HALVINGS = 64;

/**
 * By visit: busy time over work done, which is 1 / servers at a station with no `speedup`.
 * Where the solver gave none it is estimated, and kept from filling more than all the time.
 */
export function busyPerWorkOf(problem: QueueingProblem, solution: Solution): Float64Array {
  const { stations } = problem.queueing.model;
  const load = loadsOf(problem, solution.throughput);
  const queue = queueLengthsOf(problem, solution);
  const customers = customersByStation(problem);
  const known = problem.demand.map((_, visit) => Number(solution.busyPerWork?.has(visit) ?? 0));
  const isExact = sumByStation(problem, solution.throughput, known);
  const estimates = stations.map(({ servers, speedup, capacity = Infinity }, at) => {
    if (!speedup || load[at] === 0 || isExact[at]) return 1 / servers;
    const rate = rateWhileBusy(speedup, Math.min(customers[at], capacity), queue[at]);
    return 1 / Math.max(rate, load[at]);
  });
  return Float64Array.from(
    problem.station,
    (at, visit) => solution.busyPerWork?.get(visit) ?? estimates[at],
  );
}

/**
 * That of the station alone, under the Poisson stream that gives it this mean queue.
 * It is exact where only open chains call.
 */
function rateWhileBusy(rates: readonly number[], customers: number, queue: number): number {
  const last = rateWith(customers, rates);
  if (!(queue < customers)) return last;
  const isEndless = customers > rates.length + LONGEST_TAIL;
  const listed = Array.from({ length: isEndless ? rates.length : customers }, (_, n) =>
    rateWith(n + 1, rates),
  );
  const peak = listed.reduce((a, b) => Math.max(a, b));
  let low = LEAST_LOG_LOAD;
  let high = isEndless ? Math.log(last) : Math.log(peak) + LOG_LOAD_PAST_PEAK;
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (low + high) / 2;
    if (birthAndDeath(listed, middle, isEndless).queue < queue) low = middle;
    else high = middle;
  }
  return birthAndDeath(listed, low, isEndless).rate;
}

/** The mean queue, and the mean rate while busy. An endless queue has a geometric tail. */
function birthAndDeath(rates: number[], logLoad: number, isEndless: boolean) {
  let log = 0;
  const logWeights = rates.map((rate) => {
    log += logLoad - Math.log(rate);
    return log;
  });
  const heaviest = logWeights.reduce((a, b) => Math.max(a, b));
  let [busy, present, work] = [0, 0, 0];
  rates.forEach((rate, n) => {
    const isTail = isEndless && n === rates.length - 1;
    const beyond = isTail ? 1 / Math.expm1(Math.log(rate) - logLoad) : 0;
    const weight = Math.exp(logWeights[n] - heaviest) * (1 + beyond);
    busy += weight;
    present += weight * (n + 1 + beyond);
    work += weight * rate;
  });
  return { queue: present / (busy + Math.exp(-heaviest)), rate: work / busy };
}
