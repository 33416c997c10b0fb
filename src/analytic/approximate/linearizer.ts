/**
 * Linearizer (Chandy and Neuse 1982): the shift in each chain's shares when a customer leaves is
 * taken to be the same at the next smaller population. Summing the shifts once a pass, and not in
 * every iteration, makes the work O(MK²) (de Souza e Silva and Muntz 1990).
 */
import { NEEDS_FIXED_RATES, type Planner } from "../plan.js";
import { type SparseProblem, visitorsOf } from "../problem.js";
import { planIterated } from "./iterate.js";
import { schweitzer } from "./schweitzer.js";
import { type Corrector, correctingSteps, solveCorrected } from "./self-correcting.js";

const PASSES = 3;

export const planLinearizer: Planner = (problem, mostSteps) => {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  const steps = correctingSteps(problem, PASSES, 2 * problem.station.length);
  const bytes = shiftBytes(problem);
  return planIterated(problem, mostSteps, { steps, bytes }, () =>
    solveCorrected(problem, shareCorrector(problem), PASSES),
  );
};

export function shiftBytes({ chainCount, station }: SparseProblem): number {
  return 2 * Float64Array.BYTES_PER_ELEMENT * chainCount * station.length;
}

interface Shifts {
  /** By visit: the customers that Schweitzer's estimate misses at the full population. */
  missed: Float64Array;
  /** By chain, then by visit: how that chain's share there shifts when the visitor is absent. */
  ofChain: Float64Array[];
}

export function shareCorrector(problem: SparseProblem): Corrector {
  const { firstVisit, station, population } = problem;
  const visitors = visitorsOf(problem);
  const noShifts = (): Shifts => ({ missed: new Float64Array(station.length), ofChain: [] });
  let [known, learnt] = [noShifts(), noShifts()];
  return {
    estimate(solved, absent) {
      const uncorrected = schweitzer(solved);
      const shift = absent === undefined ? undefined : known.ofChain[absent];
      const missed = shift ? known.missed.map((all, visit) => all - shift[visit]) : known.missed;
      return (queue, total, found) => {
        uncorrected(queue, total, found);
        for (let visit = 0; visit < found.length; visit++) {
          found[visit] = Math.max(0, found[visit] + missed[visit]);
        }
      };
    },
    learn(absent, reduced, full) {
      for (let visit = firstVisit[absent]; visit < firstVisit[absent + 1]; visit++) {
        for (let i = visitors.first[station[visit]]; i < visitors.first[station[visit] + 1]; i++) {
          const [other, theirs] = [visitors.chain[i], visitors.visit[i]];
          const left = population[other] - (other === absent ? 1 : 0);
          if (left === 0) continue;
          const shift = reduced[theirs] / left - full[theirs] / population[other];
          learnt.missed[visit] += left * shift;
          learnt.ofChain[other] ??= new Float64Array(station.length);
          learnt.ofChain[other][visit] = shift;
        }
      }
    },
    endPass() {
      [known, learnt] = [learnt, noShifts()];
    },
  };
}
