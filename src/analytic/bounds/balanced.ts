/**
 * Balanced job bounds (Bolch 2002) for one chain: it does no better than if every queue had the
 * mean demand, and no worse than if each had the largest. Type A is type B with no delay.
 */
import type { Planner } from "../plan.js";
import { planBracket, refuseUnlessSimple, type TimeInQueues } from "./bracket.js";
import { type OpenTimeInQueues, planOpenBracket } from "./open-bracket.js";

export const planBalancedBounds: Planner = (problem) =>
  refuseUnlessSimple(problem) ??
  (problem.population.includes(Infinity)
    ? planOpenBracket(problem, open)
    : planBracket(problem, closed));

const closed: TimeInQueues = ({ customers, queues, sum, largest, delay }) => [
  sum + ((customers - 1) * (sum / queues.length)) / (1 + delay / sum),
  sum + ((customers - 1) * largest) / (1 + delay / (customers * sum)),
];

const open: OpenTimeInQueues = ({ sum }, loads) => [
  sum / (1 - loads.reduce((a, b) => a + b) / loads.length),
  sum / (1 - loads.reduce((a, b) => Math.max(a, b))),
];
