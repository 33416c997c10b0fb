/**
 * Exact mean value analysis (Reiser and Lavenberg). A population looks back at most one turn of the
 * lattice's slowest chain, so only that slice of queue lengths is kept, in a ring.
 *
 * The usual recursion for a load-dependent queue finds its chance of being empty by subtraction,
 * and loses every digit under load. Here the recursion runs without those queues, and they are
 * added to its normalizing constants.
 */
import { type Plan, type Refusal, refuseIfTooLarge } from "../plan.js";
import { DELAY, emptySolution, type Solution, type SparseProblem } from "../problem.js";
import { ProblemBuilder } from "../problem-builder.js";
import { type FixedPart, planFromConstants } from "./from-constants.js";
import { type Lattice, latticeOf } from "./lattice.js";
import type { WideArray } from "./wide-array.js";

interface Ring {
  /** By visit: its place in a row. Only the stations that are visited have one. */
  column: Int32Array;
  columns: number;
  rows: number;
}

export function planMva(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  const fixed = problem.speedups.size > 0 ? fixedRatePart(problem) : problem;
  const { firstVisit } = fixed;
  const lattice = latticeOf(fixed);
  const ring = ringOf(fixed, lattice);
  const visits = lattice.chains.reduce((sum, k) => sum + 1 + firstVisit[k + 1] - firstVisit[k], 0);
  const steps = lattice.size * visits;
  const bytes = 8 * ring.rows * (ring.columns + 1);
  if (fixed === problem) {
    const run = () => mva(problem, lattice, ring);
    return refuseIfTooLarge(steps, bytes, mostSteps) ?? { steps, run };
  }
  const fixedPart: FixedPart = {
    steps: () => steps + 3 * lattice.size,
    bytes,
    fill: ({ numbers }) => mva(fixed, lattice, ring, numbers),
  };
  return planFromConstants(problem, lattice, fixedPart, mostSteps);
}

function fixedRatePart(problem: SparseProblem): SparseProblem {
  const { chainCount, firstVisit, station, demand, population, rate, thinkTime } = problem;
  const builder = new ProblemBuilder(chainCount, station.length, problem.stationKind);
  for (let chain = 0; chain < chainCount; chain++) {
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (!problem.speedups.has(station[visit])) builder.visit(station[visit], demand[visit]);
    }
    builder.endChain(population[chain], rate[chain], thinkTime[chain]);
  }
  return builder.build();
}

function ringOf(problem: SparseProblem, { chains, stride }: Lattice): Ring {
  const { firstVisit, station } = problem;
  const columnOf = new Int32Array(problem.stationCount).fill(-1);
  let columns = 0;
  for (const chain of chains) {
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (columnOf[station[visit]] < 0) columnOf[station[visit]] = columns++;
    }
  }
  return { column: station.map((at) => columnOf[at]), columns, rows: (stride.at(-1) ?? 0) + 1 };
}

/** Fills `constants`, if given, by G(n) = G(n less a customer) / that chain's throughput. */
function mva(
  problem: SparseProblem,
  lattice: Lattice,
  ring: Ring,
  constants?: WideArray,
): Solution {
  const { firstVisit, station, stationKind, demand, population, thinkTime } = problem;
  const { chains, stride, size } = lattice;
  const { column, columns, rows } = ring;
  const { throughput, residence } = emptySolution(problem);
  const wait = demand.map((time, visit) => (stationKind[station[visit]] === DELAY ? 0 : time));
  const back = Int32Array.from(stride, (step) => step * columns);
  const queue = new Float64Array(rows * columns);
  const customers = new Int32Array(chains.length);
  constants?.set(0, 1);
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
    constants?.setMultiple(point, point - stride[turning], 1 / throughput[chains[turning]]);
  }
  return { throughput, residence };
}
