/** A closed model that knows of acks, packet lengths and convoys: see docs/protocol-aware.md. */
import { acksUseLinks } from "../../model/network.js";
import { named } from "../../model/words.js";
import { findFixedPoint } from "../approximate/fixed-point.js";
import { piggybacking } from "../network/ack-times.js";
import { Damped } from "../network/damped.js";
import type { MappedNetwork } from "../network/network-problem.js";
import { fittedDemand, sourceVisit, waitingChains } from "../network/waiting-sources.js";
import { carriedRates, spareCapacities } from "../open/saturation.js";
import { type Planner, refuseIfTooLarge } from "../plan.js";
import type { Solution } from "../problem.js";
import { type Hops, hopsOf } from "./hops.js";
import { crossPairCount, pairsOf, turnsOf } from "./pairs.js";
import { Recursion } from "./recursion.js";
import { solutionOf } from "./solution.js";
import { bareCycle, type Setting, stateIn, stateSize } from "./state.js";
import { Traffic } from "./traffic.js";

const CONVERGENCE = 1e-7;
const EXPECTED_ITERATIONS = 60;
const MOST_ITERATIONS = 5000;
/** No more iterations start once these steps are spent. */
const AMPLE_STEPS = 4e9;
const MOST_PAIRS = 2e6;
/** The recursion's depth is the greatest that keeps an iteration within LEVEL_BUDGET hop levels. */
const DEPTHS = [64, 32, 16, 8, 4];
const LEVEL_BUDGET = 1e6;
const STEPS = { level: 10, hop: 10, pair: 6, pursuit: 100 };
const BYTES = { hop: 300, pair: 32 };
/** Iterations between two fits of the waiting sources and of piggybacking. */
const ROUND = 15;

export const planProtocolAware: Planner = ({ network }, mostSteps) => {
  if (!network) return { reason: "it is for networks of links and channels" };
  const hops = hopsOf(network);
  const wild = network.model.channels.filter((_, chain) =>
    hops.residual.subarray(hops.first[chain], hops.first[chain + 1]).includes(Infinity),
  );
  if (wild.length > 0) {
    const names = wild.map(({ name }) => name);
    return {
      reason: `the packet lengths of ${named("channel", names)} have infinite variance (a Pareto shape of 2 or less), so a packet in service has no mean time left`,
    };
  }
  const turns = turnsOf(hops, network.problem.stationCount);
  const crossPairs = crossPairCount(hops, turns);
  const hasConvoys = crossPairs <= MOST_PAIRS;
  const pairCount = hops.count / 2 + (hasConvoys ? crossPairs : 0);
  const levels = (depth: number) => levelCount(hops, network.problem.population, depth);
  const depth = DEPTHS.find((depth) => levels(depth) <= LEVEL_BUDGET) ?? Math.min(...DEPTHS);
  const stepsEach = STEPS.level * levels(depth) + STEPS.hop * hops.count + STEPS.pair * pairCount;
  const steps = EXPECTED_ITERATIONS * stepsEach + STEPS.pursuit * pairCount;
  const affordable = Math.max(2 * EXPECTED_ITERATIONS, Math.floor(AMPLE_STEPS / stepsEach));

  const run = (): Solution => {
    const pairs = pairsOf(hops, hasConvoys ? turns : [], network.model.independence);
    const setting = { hops, pairs, depth, ...demandsOf(network, hops) };
    const warnings = hasConvoys ? [] : [NO_CONVOYS];
    return { ...iterate(network, setting, Math.min(MOST_ITERATIONS, affordable)), warnings };
  };
  const bytes = BYTES.hop * hops.count + BYTES.pair * pairCount;
  return refuseIfTooLarge(steps, bytes, mostSteps) ?? { steps, run };
};

const NO_CONVOYS =
  "so many channels share runs of links that protocol-aware leaves out how one channel's packets trail another's from link to link";

function levelCount({ first }: Hops, population: Float64Array, depth: number): number {
  return population.reduce(
    (sum, window, k) =>
      window < Infinity ? sum + Math.min(window, depth) * (first[k + 1] - first[k]) : sum,
    0,
  );
}

function demandsOf({ model, problem, propagation }: MappedNetwork, hops: Hops) {
  const { population, rate } = problem;
  const offered = rate.map((value, chain) => (population[chain] === Infinity ? value : 0));
  const carried = carriedRates(problem, offered);
  const spare = spareCapacities(problem, carried).slice(0, problem.stationCount - rate.length);
  const window = population.slice();
  for (let hop = 0; hop < hops.count; hop++) {
    if (spare[hops.station[hop]] === 0 && window[hops.chain[hop]] < Infinity) {
      window[hops.chain[hop]] = 0;
    }
  }
  const pureDelay = acksUseLinks(model)
    ? propagation.map((time, chain) => time + hops.ackPropagation[chain])
    : problem.thinkTime.slice();
  const sourceTime = rate.map((value) => 1 / value);
  return { carried, spare, window, pureDelay, sourceTime, visits: hops.share.slice() };
}

function iterate(network: MappedNetwork, setting: Setting, mostIterations: number): Solution {
  const { model, problem } = network;
  const traffic = new Traffic(setting);
  const recursion = new Recursion(setting, traffic);
  function update(from: Float64Array, to: Float64Array): void {
    const [state, next] = [stateIn(from, setting), stateIn(to, setting)];
    traffic.read(state);
    for (let chain = 0; chain < problem.chainCount; chain++) recursion.solve(chain, state, next);
  }

  const convergence = problem.options?.convergence ?? CONVERGENCE;
  const fit = fitterOf(network, setting);
  const needsFit = model.acks.mode === "piggyback" || waitingChains(model).length > 0;
  let vector = evenStart(setting);
  for (let iterations = 0, round = 1; ; round++) {
    const most = Math.min(mostIterations - iterations, needsFit ? ROUND + round : Infinity);
    const outcome = findFixedPoint(vector, update, most, convergence);
    vector = outcome.queue;
    iterations += outcome.iterations;
    const solution = solutionOf(problem, setting, recursion);
    const converged = (!needsFit || fit(solution) < 10 * convergence) && outcome.converged;
    if (converged || iterations >= mostIterations) return { ...solution, iterations, converged };
  }
}

/** Each window spread evenly over its hops, its source and its motion. */
function evenStart(setting: Setting): Float64Array {
  const { hops, window, sourceTime } = setting;
  const vector = new Float64Array(stateSize(setting));
  const { waiting, idle, moving } = stateIn(vector, setting);
  window.forEach((permits, chain) => {
    if (permits === Infinity) return;
    const [first, end] = [hops.first[chain], hops.first[chain + 1]];
    const bare = bareCycle(setting, chain);
    moving[chain] = Math.min(1, (permits * bare) / (bare + sourceTime[chain])) / 2;
    const share = (permits - moving[chain]) / (end - first + 1);
    waiting.fill(share, first, end);
    idle[chain] = share;
  });
  return vector;
}

/** Returns a function that fits sources and acks to a solution, and gives the largest misfit. */
function fitterOf(network: MappedNetwork, setting: Setting): (solution: Solution) => number {
  const { model, problem, propagation } = network;
  const { hops, visits, pureDelay, sourceTime } = setting;
  const waiting = waitingChains(model);
  const demands = new Damped(problem.demand);
  const delays = new Damped(pureDelay);
  return (solution) => {
    let misfit = 0;
    for (const chain of waiting) {
      const target = fittedDemand(problem, solution, chain);
      misfit = Math.max(misfit, demands.aim(sourceVisit(problem, chain), target) / target);
    }
    demands.move();
    for (const chain of waiting) sourceTime[chain] = problem.demand[sourceVisit(problem, chain)];
    if (model.acks.mode !== "piggyback") return misfit;
    piggybacking(network, solution).forEach(({ alone, time }, chain) => {
      if (setting.window[chain] === Infinity) return;
      const target = propagation[chain] + time + alone * hops.ackPropagation[chain];
      const cycles = solution.throughput[chain] / problem.population[chain];
      misfit = Math.max(misfit, cycles * delays.aim(chain, target));
      for (let hop = hops.first[chain]; hop < hops.first[chain + 1]; hop++) {
        if (hops.isAck[hop]) visits[hop] = alone * hops.share[hop];
      }
    });
    delays.move();
    return misfit;
  };
}
