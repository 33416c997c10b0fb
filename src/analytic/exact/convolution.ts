/** Buzen's convolution algorithm, for several chains: the queues join one table, one by one. */
import type { Plan, Refusal } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type FixedPart, planFromConstants, sweepSteps } from "./from-constants.js";
import { latticeOf } from "./lattice.js";

export function planConvolution(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  const lattice = latticeOf(problem);
  const fixedPart: FixedPart = {
    steps: (queues) => lattice.size * (lattice.chains.length + 3) + sweepSteps(lattice, queues),
    bytes: 0,
    fill(tables, queues) {
      tables.startWithDelays();
      for (const queue of queues) tables.addQueue(0, 0, queue);
    },
  };
  return planFromConstants(problem, lattice, fixedPart, mostSteps);
}
