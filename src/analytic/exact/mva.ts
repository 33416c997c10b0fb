/**
 * Exact mean value analysis (Reiser and Lavenberg), for fixed-rate queues and delay stations.
 * Populations are visited in odometer order, the largest chain turning slowest. A population looks
 * back at most one turn of that chain, so only that slice of queue lengths is kept, in a ring.
 */
import { NEEDS_FIXED_RATES, type Plan, type Refusal, refuseIfTooLarge } from "../plan.js";
import { DELAY, emptySolution, type Solution, type SparseProblem } from "../problem.js";

interface Lattice {
  /** The chains that have customers, the fastest-turning first. */
  chains: Int32Array;
  /** For each of those, how many populations back the one with a customer fewer lies. */
  stride: Float64Array;
  size: number;
  /** By visit: its place in a row of the ring. Only the stations that are visited have one. */
  column: Int32Array;
  columns: number;
  rows: number;
}

export function planMva(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  const { firstVisit } = problem;
  const lattice = latticeOf(problem);
  const visits = lattice.chains.reduce((sum, k) => sum + 1 + firstVisit[k + 1] - firstVisit[k], 0);
  const steps = lattice.size * visits;
  const bytes = 8 * lattice.rows * (lattice.columns + 1);
  return refuseIfTooLarge(steps, bytes, mostSteps) ?? { steps, run: () => mva(problem, lattice) };
}

function latticeOf(problem: SparseProblem): Lattice {
  const { population, firstVisit, station } = problem;
  const chains = Int32Array.from(population.keys())
    .filter((chain) => population[chain] > 0)
    .sort((a, b) => population[a] - population[b]);
  const stride = new Float64Array(chains.length);
  const columnOf = new Int32Array(problem.stationCount).fill(-1);
  let size = 1;
  let columns = 0;
  chains.forEach((chain, digit) => {
    stride[digit] = size;
    size *= population[chain] + 1;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (columnOf[station[visit]] < 0) columnOf[station[visit]] = columns++;
    }
  });
  const column = station.map((at) => columnOf[at]);
  return { chains, stride, size, column, columns, rows: (stride.at(-1) ?? 0) + 1 };
}

function mva(problem: SparseProblem, lattice: Lattice): Solution {
  const { firstVisit, station, stationKind, demand, population, thinkTime } = problem;
  const { chains, size, column, columns, rows } = lattice;
  const { throughput, residence } = emptySolution(problem);
  const wait = demand.map((time, visit) => (stationKind[station[visit]] === DELAY ? 0 : time));
  const back = Int32Array.from(lattice.stride, (stride) => stride * columns);
  const queue = new Float64Array(rows * columns);
  const customers = new Int32Array(chains.length);
  let row = 0;
  for (let point = 1; point < size; point++) {
    let turning = 0;
    while (customers[turning] === population[chains[turning]]) customers[turning++] = 0;
    customers[turning]++;
    row = row + columns === queue.length ? 0 : row + columns;
    for (let at = row; at < row + columns; at++) queue[at] = 0;

    for (let digit = turning; digit < chains.length; digit++) {
      if (customers[digit] === 0) continue;
      const chain = chains[digit];
      const end = firstVisit[chain + 1];
      const fewer = row - back[digit] + (row < back[digit] ? queue.length : 0);
      let cycle = thinkTime[chain];
      for (let visit = firstVisit[chain]; visit < end; visit++) {
        residence[visit] = demand[visit] + wait[visit] * queue[fewer + column[visit]];
        cycle += residence[visit];
      }
      const rate = customers[digit] / cycle;
      throughput[chain] = rate;
      for (let visit = firstVisit[chain]; visit < end; visit++) {
        queue[row + column[visit]] += rate * residence[visit];
      }
    }
  }
  return { throughput, residence };
}
