/**
 * Queues that serve in turn: by priority (Bryant, Krzesinski, Lakshmi and Chandy 1984), and then
 * in order of arrival (van Doremalen and Wessels 1983, equation 18).
 */
import { meanOf, secondMomentOf } from "../../model/distribution.js";
import { priorityOf, usesPriorities } from "../../model/queueing.js";
import { named, quote } from "../../model/words.js";
import type { Plan, Refusal } from "../plan.js";
import type { Solution, SparseProblem } from "../problem.js";
import { type ResidenceRule, serversAt } from "./lines.js";
import { LATTICE_ONCE, meanValues, planMeanValues } from "./mean-values.js";
import { visitsOf } from "./recursion.js";

/** A chain is starved where those ahead of it leave less than this share of the server. */
const STARVED = 0.05;

export function planChainDependent(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  return planMeanValues(problem, mostSteps, LATTICE_ONCE, () =>
    meanValues(problem, ruleOf(problem, false), LATTICE_ONCE),
  );
}

export function planPriority(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  const callers = rankedCallers(problem);
  for (const [at, { name, discipline, servers }] of problem.queueing?.model.stations.entries() ??
    []) {
    const ranks = callers[at].some(({ priority }) => priority !== callers[at][0].priority);
    if (discipline === "preemptive" && servers > 1 && ranks) {
      return { reason: `the preemptive station ${quote(name)} has several servers` };
    }
  }
  return planMeanValues(problem, mostSteps, LATTICE_ONCE, () => {
    const solution = meanValues(problem, ruleOf(problem, true), LATTICE_ONCE);
    return { ...solution, warnings: starvation(problem, solution, callers) };
  });
}

function ruleOf(problem: SparseProblem, ranks: boolean): ResidenceRule {
  const { queueing, station, demand, options } = problem;
  const shares = options?.fifoRule === "sharing";
  return (visit, chain) => {
    if (!queueing) {
      // A packet crosses a link once, and the closed model takes its length as exponential.
      const service = demand[visit];
      return shares ? undefined : { priority: 0, preempts: false, service, residual: service };
    }
    const here = queueing.model.stations[station[visit]];
    const isRanked = ranks && usesPriorities(here);
    const inOrder = here.discipline === "fifo" || usesPriorities(here);
    if (!isRanked && (shares || !inOrder)) return undefined;
    const { service } = queueing.visit[visit];
    const preparation = here.preparation ?? 0;
    const mean = meanOf(service) + preparation;
    return {
      priority: isRanked ? Math.min(priorityOf(queueing.model.chains[chain]), Number.MAX_VALUE) : 0,
      preempts: isRanked && here.discipline === "preemptive" && here.servers === 1,
      service: mean,
      residual: (secondMomentOf(service) + 2 * preparation * mean) / (2 * mean),
    };
  };
}

interface Caller {
  chain: number;
  visit: number;
  priority: number;
}

/** By station: the chains that it ranks. */
function rankedCallers(problem: SparseProblem): Caller[][] {
  const { stations = [], chains = [] } = problem.queueing?.model ?? {};
  const callers = stations.map((): Caller[] => []);
  chains.forEach((details, chain) => {
    if (problem.population[chain] === 0) return;
    for (const visit of visitsOf(problem, chain)) {
      const at = problem.station[visit];
      if (!usesPriorities(stations[at])) continue;
      callers[at].push({ chain, visit, priority: priorityOf(details) });
    }
  });
  return callers;
}

function starvation(problem: SparseProblem, { throughput }: Solution, callers: Caller[][]) {
  const { stations = [], chains = [] } = problem.queueing?.model ?? {};
  return callers.flatMap((here, at) => {
    const loadAbove = ({ priority }: Caller) =>
      here
        .filter((other) => other.priority < priority)
        .reduce((sum, { chain, visit }) => sum + throughput[chain] * problem.demand[visit], 0);
    const starved = here
      .filter((caller) => loadAbove(caller) > (1 - STARVED) * serversAt(problem, at))
      .map(({ chain }) => chains[chain].name);
    if (starved.length === 0) return [];
    return `higher priorities take over ${100 * (1 - STARVED)}% of station ${quote(stations[at].name)} and starve ${named("chain", starved)}; the estimate is unreliable there, so simulate`;
  });
}
