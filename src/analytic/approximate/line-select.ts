/** Cherreddi's choice (section 7): Queue Line where a chain piles up, else Fraction Line. */
import { NEEDS_FIXED_RATES, type Planner } from "../plan.js";
import { DELAY, type SparseProblem } from "../problem.js";
import { fractionLine } from "./fraction-line.js";
import { type Iterated, iterate, iterationSteps, planIterated } from "./iterate.js";
import { LINE_STEPS_A_VISIT } from "./line.js";
import { queueLine } from "./queue-line.js";

const PILED_UP_SHARE = 0.85;

export const planLineSelect: Planner = (problem, mostSteps) => {
  if (problem.speedups.size > 0) return NEEDS_FIXED_RATES;
  const steps = 2 * iterationSteps(problem, LINE_STEPS_A_VISIT * problem.station.length);
  return planIterated(problem, mostSteps, { steps }, () => lineSelect(problem));
};

function lineSelect(problem: SparseProblem): Iterated {
  const first = iterate(problem, queueLine(problem));
  if (pilesUp(problem, first.queue)) return first;
  const second = iterate(problem, fractionLine(problem), first.queue);
  return { ...second, iterations: first.iterations + second.iterations };
}

function pilesUp(problem: SparseProblem, queue: Float64Array): boolean {
  const { firstVisit, station, stationKind, population } = problem;
  return population.some((customers, chain) => {
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      if (stationKind[station[visit]] === DELAY) continue;
      if (queue[visit] > PILED_UP_SHARE * customers) return true;
    }
    return false;
  });
}
