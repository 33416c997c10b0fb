import { evidentTruncation, mserTruncation } from "./analysis/mser.js";
import { addTally, Estimates, type Tally, tallyOf } from "./analysis/tally.js";
import { leastPrecise, type Simulator, type Subject } from "./subject.js";

/** What a trial run learns, so that the replications can be planned. Its figures are not used. */
export interface PilotFindings {
  /** How long the start-up transient lasts. */
  transient: number;
  /** The same as far as chance cannot explain it, to warn by. */
  evidentTransient: number;
  /** Whether the run was long enough to see the transient end. */
  settled: boolean;
  /** The length of run in which the transient was judged. */
  shortestRun: number;
  /** The measured time, over all replications, that the precision needs; may be infinite. */
  timeNeeded: number;
  workPerSecond: number;
  work: number;
  transmissions: number;
}

export const BATCHES = 20;
const CELLS = 200;
/** Stop once the pilot is within this factor of the precision, at a 25th of the final work. */
const ROUGHNESS = 5;

export function runPilot(
  subject: Subject,
  simulator: Simulator,
  budget: number,
  precision?: number,
): PilotFindings {
  const start = findTransient(subject, simulator, budget / 2);
  const shortestRun = simulator.now;
  const timeNeeded = precision ? findTimeNeeded(subject, simulator, budget, precision) : 0;
  const { now, work, transmissions } = simulator;
  const workPerSecond = Math.max(work, 1) / now;
  return { ...start, shortestRun, timeNeeded, workPerSecond, work, transmissions };
}

/**
 * Doubles the run until MSER-5 cuts both throughput and delay within its first quarter. Short
 * routes can look steady before the first packet of a long one arrives, so no cut is earlier.
 */
function findTransient(subject: Subject, simulator: Simulator, budget: number) {
  const fewestCompletions = 2000 + 20 * subject.flows;
  let cell = Math.max(10, subject.flows / 20) / subject.peakRate;
  let totals = [simulator.totals()];
  for (; ; cell *= 2) {
    while (totals.length <= CELLS) {
      simulator.advance(cell * totals.length);
      totals.push(simulator.totals());
    }
    const seen = totals;
    const series = [0, 1].map((of) => seen.slice(1).map((after, i) => after[of] - seen[i][of]));
    const cutBy = (rule: typeof mserTruncation) =>
      Math.max(...series.map((one) => cell * rule(one)), subject.longestTrip);
    const transient = cutBy(mserTruncation);
    const settled = transient <= cell * (CELLS / 4) && totals[CELLS][0] >= fewestCompletions;
    if (settled || isSpent(simulator, budget, cell * subject.peakRate)) {
      return { transient, evidentTransient: cutBy(evidentTruncation), settled };
    }
    totals = totals.filter((_, i) => i % 2 === 0);
  }
}

/** Also true when time has doubled so often that nothing can be happening any more. */
function isSpent(simulator: Simulator, budget: number, growth: number): boolean {
  return 2 * simulator.work > budget || growth > 2 ** 60;
}

function findTimeNeeded(subject: Subject, simulator: Simulator, budget: number, goal: number) {
  simulator.collect();
  for (let length = simulator.now; ; length *= 2) {
    const estimates = new Estimates(measure(simulator, simulator.now + length, BATCHES));
    const { precision } = leastPrecise(subject, estimates);
    if (precision <= ROUGHNESS * goal || isSpent(simulator, budget, length * subject.peakRate)) {
      return length * (precision / goal) ** 2;
    }
  }
}

/** Runs on to `until` in equal batches. */
export function measure(simulator: Simulator, until: number, batches: number): Tally {
  const start = simulator.now;
  const observe = (batch: number) => {
    simulator.advance(until - ((until - start) * (batches - batch)) / batches);
    return tallyOf(simulator.collect());
  };
  let tally = observe(1);
  for (let batch = 2; batch <= batches; batch++) tally = addTally(tally, observe(batch));
  return tally;
}
