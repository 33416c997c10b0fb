/**
 * Proportional bounds for one closed chain. An arrival waits for the customers it finds in queues,
 * times their mean demand. A queue's length over its demand grows with the demand, so that mean is
 * at least the one with queues in proportion to demand (Hsieh and Lam 1987). With n customers a
 * queue's length is a sum of the powers 1 to n of its demand, so the mean is at most the one with
 * queues in proportion to the nth power.
 */
import type { Planner } from "../plan.js";
import { type Chain, planBracket, refuseUnlessSimple, type TimeInQueues } from "./bracket.js";

export const planProportionalBounds: Planner = (problem) => {
  if (problem.population.includes(Infinity)) {
    return { reason: "it bounds a closed chain only (asymptotic-bounds takes open ones)" };
  }
  return refuseUnlessSimple(problem) ?? planBracket(problem, timeInQueues);
};

const timeInQueues: TimeInQueues = (chain) => {
  const { customers, sum, largest, delay } = chain;
  const others = customers - 1;
  if (others === 0) return [sum, sum];
  const inQueues = (timeThere: number) => others / (1 + delay / timeThere);
  const least = sum + inQueues(sum) * meanDemand(chain, 1);
  const heaviest = meanDemand(chain, others);
  const most = sum + inQueues(sum + (others - 1) * heaviest) * heaviest;
  return [Math.max(least, customers * largest - delay), most];
};

/** Weighted by this power of the demand, taken over the largest so that it cannot overflow. */
function meanDemand({ queues, largest }: Chain, power: number): number {
  let [weights, weighted] = [0, 0];
  for (const { demand } of queues) {
    const weight = (demand / largest) ** power;
    weights += weight;
    weighted += weight * demand;
  }
  return weighted / weights;
}
