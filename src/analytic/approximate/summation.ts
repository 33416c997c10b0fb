/**
 * The summation method (Bolch 2002): each station's queue is a function of its utilization, and
 * the queues add up to the population. Bolch bisects on one throughput. Here the functions are
 * inverted and iterated, which finds the same root and serves several chains as well.
 */
import type { Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type Estimate, iterate, iterationSteps, planIterated } from "./iterate.js";
import { areServers, chanceAllBusy, customersByStation } from "./stations.js";

const BISECTIONS = 52;

export const planSummation: Planner = (problem, mostSteps) => {
  const speedups = [...problem.speedups.values()];
  if (!speedups.every(areServers)) {
    return { reason: "it handles several servers, but no other load-dependent station" };
  }
  const servers = speedups.reduce((sum, rates) => sum + rates.length, 0);
  const steps = iterationSteps(problem, problem.station.length + 2 * BISECTIONS * servers);
  return planIterated(problem, mostSteps, { steps }, () => iterate(problem, summation(problem)));
};

function summation(problem: SparseProblem): Estimate {
  const { station, stationCount, speedups } = problem;
  const customers = customersByStation(problem);
  const servers = new Int32Array(stationCount).map((_, at) => speedups.get(at)?.length ?? 1);
  const wait = new Float64Array(stationCount);
  return (_queue, total, found) => {
    for (let at = 0; at < stationCount; at++)
      wait[at] = waitAt(total[at], servers[at], customers[at]);
    for (let visit = 0; visit < found.length; visit++) found[visit] = wait[station[visit]];
  };
}

/** In service times, at the utilization that gives this queue. */
function waitAt(queue: number, servers: number, customers: number): number {
  if (customers <= servers || queue === 0) return 0;
  if (servers === 1) return (queue * (customers - 1)) / customers;
  const damping = (customers - servers - 1) / (customers - servers);
  let [low, high] = [0, Math.min(1, queue / servers)];
  for (let i = 0; i < BISECTIONS; i++) {
    const utilization = (low + high) / 2;
    const waiting =
      (utilization * chanceAllBusy(servers, servers * utilization)) / (1 - damping * utilization);
    if (servers * utilization + waiting > queue) high = utilization;
    else low = utilization;
  }
  return high > 0 ? Math.max(0, queue / (servers * high) - 1) : 0;
}
