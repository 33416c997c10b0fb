import { DELAY, loadsOf, pureDelayOf, type Solution, type SparseProblem } from "../problem.js";
import { peakRatesOf } from "./stations.js";

/**
 * Slows each chain that passes an overloaded queue: steps 3 to 5 of PAM_IMPROVED (Hsieh and Lam
 * 1988). The paper leaves the times alone; they are stretched here to keep Little's law.
 */
export function relieveOverloads(problem: SparseProblem, solution: Solution): Solution {
  const { chainCount, firstVisit, station, stationKind, population } = problem;
  const { throughput, residence } = solution;
  const load = loadsOf(problem, throughput);
  const peak = peakRatesOf(problem);
  for (let chain = 0; chain < chainCount; chain++) {
    let heaviest = 0;
    let inQueues = 0;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (stationKind[station[visit]] === DELAY) continue;
      heaviest = Math.max(heaviest, load[station[visit]] / peak[station[visit]]);
      inQueues += residence[visit];
    }
    if (heaviest <= 1 || population[chain] === 0) continue;
    throughput[chain] /= heaviest;
    const stretch = heaviest + ((heaviest - 1) * pureDelayOf(problem, chain)) / inQueues;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (stationKind[station[visit]] !== DELAY) residence[visit] *= stretch;
    }
  }
  return solution;
}
