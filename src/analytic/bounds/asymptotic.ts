/**
 * Asymptotic bounds (Bolch 2002): at best a customer never waits, until the bottleneck is full. At
 * worst it finds everyone ahead of it at every queue. Any number of chains.
 */
import { customersByStation, peakRatesOf, rateWith } from "../approximate/stations.js";
import type { Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { planBracket, type TimeInQueues } from "./bracket.js";
import { type OpenTimeInQueues, planOpenBracket } from "./open-bracket.js";

export const planAsymptoticBounds: Planner = (problem) =>
  problem.population.includes(Infinity)
    ? planOpenBracket(problem, open)
    : planBracket(problem, closed(problem));

/** Bolch gives no upper end. This one has every queue as busy as the busiest. */
const open: OpenTimeInQueues = ({ sum }, loads) => [
  sum,
  sum / (1 - loads.reduce((a, b) => Math.max(a, b))),
];

function closed(problem: SparseProblem): TimeInQueues {
  const peak = peakRatesOf(problem);
  const stretches = Array.from(customersByStation(problem), (customers, at) =>
    stretchRange(customers, problem.speedups.get(at) ?? [1]),
  );
  return ({ customers, queues, delay }) => {
    let [least, most, bottleneck] = [0, 0, 0];
    for (const { station, demand } of queues) {
      least += demand * stretches[station][0];
      most += demand * stretches[station][1];
      bottleneck = Math.max(bottleneck, demand / peak[station]);
    }
    return [Math.max(least, customers * bottleneck - delay), most];
  };
}

/** With n present, a visit takes n over the rate with n times its demand. */
function stretchRange(customers: number, rates: readonly number[]): [least: number, most: number] {
  const whenFull = customers / rateWith(Math.max(1, customers), rates);
  const stretches = rates.slice(0, customers).map((rate, ahead) => (ahead + 1) / rate);
  return [
    stretches.reduce((a, b) => Math.min(a, b), whenFull),
    stretches.reduce((a, b) => Math.max(a, b), whenFull),
  ];
}
