/**
 * Servers that may prepare for the next customer while idle (van Doremalen and Wessels 1983,
 * section 2). MVA is run with the preparation cut by the chance that an arrival finds it done.
 */
import type { Plan, Refusal } from "../plan.js";
import { loadsOf, type Solution, type SparseProblem, sumByStation } from "../problem.js";
import { SHARING } from "./lines.js";
import { LATTICE_REPEATED, meanValues, planMeanValues } from "./mean-values.js";
import { type MeanValues, visitsOf } from "./recursion.js";

const TOLERANCE = 1e-9;
const MOST_ITERATIONS = 500;

export function planTwoPhase(problem: SparseProblem, mostSteps: number): Plan | Refusal {
  return planMeanValues(problem, mostSteps, LATTICE_REPEATED, () => twoPhase(problem));
}

function twoPhase(problem: SparseProblem): Solution {
  const { queueing, station, demand } = problem;
  const calls = queueing?.visitCount ?? new Float64Array(station.length);
  const preparation = Float64Array.from(
    problem.stationKind,
    (_, at) => queueing?.model.stations[at].preparation ?? 0,
  );
  const tolerance = problem.options?.convergence ?? TOLERANCE;
  let prepared: Float64Array = new Float64Array(problem.stationCount);
  for (let iterations = 1; ; iterations++) {
    const adjusted = {
      ...problem,
      // Equation 5.
      demand: demand.map(
        (time, v) => time + calls[v] * (1 - prepared[station[v]]) * preparation[station[v]],
      ),
    };
    const values = meanValues(adjusted, SHARING, LATTICE_REPEATED);
    const next = chancesPrepared(adjusted, values, calls, preparation);
    const settled = next.every((chance, at) => Math.abs(chance - prepared[at]) < tolerance);
    prepared = next;
    if (!settled && iterations < MOST_ITERATIONS) continue;
    const extraLoad = new Float64Array(station.length);
    values.throughput.forEach((rate, chain) => {
      for (const v of visitsOf(problem, chain)) {
        extraLoad[v] = rate * calls[v] * preparation[station[v]];
      }
    });
    const converged = settled && values.converged;
    return { ...values, iterations, converged, extraLoad };
  }
}

/** By station: equations 6 to 9, averaged over the chains' arrivals. */
function chancesPrepared(
  problem: SparseProblem,
  { throughput, seenLoad }: MeanValues,
  calls: Float64Array,
  preparation: Float64Array,
): Float64Array {
  const loads = loadsOf(problem, throughput);
  const arrivals = sumByStation(problem, throughput, calls);
  const findIdle = calls.map((count, visit) => count * Math.max(0, 1 - seenLoad[visit]));
  const busyPeriods = sumByStation(problem, throughput, findIdle);
  return preparation.map((time, at) => {
    if (time === 0 || busyPeriods[at] === 0) return 0;
    const idlePeriod = Math.max(0, 1 - loads[at]) / busyPeriods[at];
    // Equation 8 is printed with the preparation as its numerator, which does not give Table 1.
    return (busyPeriods[at] / arrivals[at]) * (idlePeriod / (time + idlePeriod));
  });
}
