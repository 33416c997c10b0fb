/**
 * van Doremalen and Wessels (1983), equations 14 to 17: MVA for each chain alone, with the other
 * chains' mean queues standing in its way.
 */
import type { Planner } from "../plan.js";
import { DELAY, type SparseProblem } from "../problem.js";
import { type Estimate, planEstimate } from "./iterate.js";

export const planDecomposition: Planner = (problem, mostSteps) => {
  const { firstVisit, population } = problem;
  const recursionSteps = population.reduce(
    (sum, customers, chain) => sum + customers * (2 + firstVisit[chain + 1] - firstVisit[chain]),
    0,
  );
  return planEstimate(problem, mostSteps, decomposition, recursionSteps);
};

function decomposition(problem: SparseProblem): Estimate {
  const { chainCount, firstVisit, station, stationKind, demand, population, thinkTime } = problem;
  const queueing = demand.map((time, visit) => (stationKind[station[visit]] === DELAY ? 0 : time));
  const others = new Float64Array(demand.length);
  const residence = new Float64Array(demand.length);

  /** From what the last of this many customers finds, to what one more would. */
  function addCustomer(chain: number, customers: number, found: Float64Array): void {
    let cycle = thinkTime[chain];
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      residence[visit] = demand[visit] + queueing[visit] * found[visit];
      cycle += residence[visit];
    }
    const throughput = customers / cycle;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      found[visit] = others[visit] + throughput * residence[visit];
    }
  }

  return (queue, total, found) => {
    for (let visit = 0; visit < others.length; visit++) {
      others[visit] = total[station[visit]] - queue[visit];
    }
    found.set(others);
    for (let chain = 0; chain < chainCount; chain++) {
      for (let count = 1; count < population[chain]; count++) addCustomer(chain, count, found);
    }
  };
}
