/** Every population up to the model's, in odometer order: the largest chain turns slowest. */
import { DELAY, type SparseProblem, visitorsOf } from "../problem.js";

export interface Lattice {
  /** The chains that have customers, the fastest-turning first. A place in this list is a digit. */
  chains: Int32Array;
  /** By digit: how many populations back the one with a customer fewer lies. */
  stride: Float64Array;
  size: number;
}

/** A queue that has customers, with a value for each chain that brings them. */
export interface LatticeQueue {
  station: number;
  digits: number[];
  visits: number[];
  /** With 1, 2, ... customers; the last holds beyond. Absent at a fixed rate of 1. */
  rates?: readonly number[];
  /** As many as `rates`, where the busy time is wanted. */
  busyRates?: readonly number[];
}

export function latticeOf({ population }: SparseProblem): Lattice {
  const chains = Int32Array.from(population.keys())
    .filter((chain) => population[chain] > 0)
    .sort((a, b) => population[a] - population[b]);
  const stride = new Float64Array(chains.length);
  let size = 1;
  chains.forEach((chain, digit) => {
    stride[digit] = size;
    size *= population[chain] + 1;
  });
  return { chains, stride, size };
}

export function queuesOf(problem: SparseProblem, { chains }: Lattice): LatticeQueue[] {
  const { first, chain, visit } = visitorsOf(problem);
  const queues: LatticeQueue[] = [];
  for (let station = 0; station < problem.stationCount; station++) {
    if (problem.stationKind[station] === DELAY) continue;
    const queue: LatticeQueue = { station, digits: [], visits: [] };
    let customers = 0;
    for (let i = first[station]; i < first[station + 1]; i++) {
      if (problem.population[chain[i]] === 0) continue;
      customers += problem.population[chain[i]];
      queue.digits.push(chains.indexOf(chain[i]));
      queue.visits.push(visit[i]);
    }
    // An open chain's customer may come on top of all the closed ones.
    queue.rates = problem.speedups.get(station)?.slice(0, customers + 1);
    queue.busyRates = problem.busyRates?.get(station)?.slice(0, customers + 1);
    if (customers > 0) queues.push(queue);
  }
  return queues;
}
