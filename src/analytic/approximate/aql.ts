/**
 * Aggregate Queue Length (Zahorjan, Eager and Sweillam; Cherreddi, section 4.5): Linearizer on
 * each station's share of all customers, so that it stores one number a visit.
 */
import { NEEDS_FIXED_RATES, type Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { type Iterated, planIterated, totalsOf } from "./iterate.js";
import { type Corrector, correct, correctingSteps, solveCorrected } from "./self-correcting.js";

const USUAL_PASSES = 8;
const MOST_PASSES = 100;
/** The relative change in every throughput at which the passes stop. */
const SETTLED = 1e-6;

export const planAql: Planner = (problem, mostSteps) => {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  const steps = correctingSteps(problem, USUAL_PASSES, problem.station.length);
  return planIterated(problem, mostSteps, { steps }, () => aql(problem));
};

function aql(problem: SparseProblem): Iterated {
  const corrector = totalCorrector(problem);
  let solution = solveCorrected(problem, corrector, 1);
  for (let pass = 1; pass < MOST_PASSES; pass++) {
    const before = solution.throughput;
    solution = correct(problem, corrector, solution);
    const isSettled = (now: number, chain: number) =>
      Math.abs(now - before[chain]) <= SETTLED * now;
    if (solution.throughput.every(isSettled)) return solution;
  }
  return { ...solution, converged: false };
}

function totalCorrector(problem: SparseProblem): Corrector {
  const { firstVisit, station } = problem;
  const everyone = problem.population.reduce((sum, count) => sum + count, 0);
  const shift = new Float64Array(station.length);
  const learnt = new Float64Array(station.length);
  return {
    estimate(_solved, absent) {
      const customers = Math.max(1, absent === undefined ? everyone : everyone - 1);
      return (_queue, total, found) => {
        for (let visit = 0; visit < found.length; visit++) {
          const share = total[station[visit]] / customers + shift[visit];
          found[visit] = (customers - 1) * Math.max(0, share);
        }
      };
    },
    learn(absent, reduced, full) {
      if (everyone === 1) return;
      const [fewer, all] = [totalsOf(problem, reduced), totalsOf(problem, full)];
      for (let visit = firstVisit[absent]; visit < firstVisit[absent + 1]; visit++) {
        learnt[visit] = fewer[station[visit]] / (everyone - 1) - all[station[visit]] / everyone;
      }
    },
    endPass: () => shift.set(learnt),
  };
}
