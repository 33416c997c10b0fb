/**
 * SCAT (Neuse and Chandy; Bolch 2002): Bard-Schweitzer, corrected once as in Linearizer, with
 * multi-server and load-dependent stations. The correction takes a solve for each chain. A large
 * model with such stations has no other method to turn to, so it goes without, and is told so.
 */
import { CHEAP_STEPS, isRefusal, type Planner } from "../plan.js";
import type { SparseProblem } from "../problem.js";
import { planIterated } from "./iterate.js";
import { shareCorrector, shiftBytes } from "./linearizer.js";
import { type Corrector, correctingSteps, solveCorrected } from "./self-correcting.js";
import { customersByStation } from "./stations.js";
import { type WaitCurve, waitCurve, waitCurveSteps } from "./wait-curve.js";

const CURVE_STEPS_A_VISIT = 8;
const UNCORRECTED =
  "scat left out its correction, which costs too much for so many chains; expect the accuracy of schweitzer";

/** Stations that can share one curve. */
interface Alike {
  rates: readonly number[];
  customers: number;
  stations: number[];
}

export const planScat: Planner = (problem, mostSteps) => {
  const groups = groupAlike(problem);
  const curveSteps = groups.reduce((sum, g) => sum + waitCurveSteps(g.rates, g.customers), 0);
  const onCurves = problem.station.filter((at) => problem.speedups.has(at)).length;
  const estimateSteps = 2 * problem.station.length + CURVE_STEPS_A_VISIT * onCurves;
  const stepsOf = (passes: number) => correctingSteps(problem, passes, estimateSteps);
  const passes = groups.length === 0 || stepsOf(1) <= CHEAP_STEPS ? 1 : 0;
  const cost = { steps: curveSteps + stepsOf(passes), bytes: passes * shiftBytes(problem) };
  const plan = planIterated(problem, mostSteps, cost, () =>
    solveCorrected(problem, withCurves(problem, groups), passes),
  );
  if (passes > 0 || isRefusal(plan)) return plan;
  return { ...plan, run: () => ({ ...plan.run(), warnings: [UNCORRECTED] }) };
};

function groupAlike(problem: SparseProblem): Alike[] {
  const customers = customersByStation(problem);
  const groups = new Map<string, Alike>();
  for (const [at, rates] of problem.speedups) {
    if (customers[at] === 0) continue;
    const key = `${customers[at]} ${rates}`;
    const group = groups.get(key) ?? { rates, customers: customers[at], stations: [] };
    groups.set(key, group);
    group.stations.push(at);
  }
  return [...groups.values()];
}

function withCurves(problem: SparseProblem, groups: Alike[]): Corrector {
  const curves = new Array<WaitCurve | undefined>(problem.stationCount).fill(undefined);
  for (const { rates, customers, stations } of groups) {
    const curve = waitCurve(rates, customers);
    for (const at of stations) curves[at] = curve;
  }
  const corrector = shareCorrector(problem);
  return {
    ...corrector,
    estimate(solved, absent) {
      const findQueues = corrector.estimate(solved, absent);
      return (queue, total, found) => {
        findQueues(queue, total, found);
        for (let visit = 0; visit < found.length; visit++) {
          const curve = curves[problem.station[visit]];
          if (curve) found[visit] = curve(found[visit]);
        }
      };
    },
  };
}
