import type { Solution, SparseProblem } from "./problem.js";

/** A solver that has sized a problem up, and has not yet allocated or computed anything large. */
export interface Plan {
  /** The predicted work. A step is one update of one visit in MVA: a few nanoseconds. */
  steps: number;
  run(): Solution;
  /** Set by a method that chooses among the others. */
  chosen?: string;
}

export interface Refusal {
  reason: string;
}

export type Planner = (problem: SparseProblem, mostSteps: number) => Plan | Refusal;

/** Work is counted rather than timed, so that every machine takes the same method. */
export const CHEAP_STEPS = 3e8;
export const MOST_STEPS = 2e10;
/** An exact method runs for as long as predicted; an approximation mostly settles much sooner. */
export const MOST_EXACT_STEPS = 2e9;
const MOST_BYTES = 1e9;

export const NEEDS_FIXED_RATES: Refusal = { reason: "it does not handle load-dependent stations" };

export function isRefusal<T extends object>(outcome: T | Refusal): outcome is Refusal {
  return "reason" in outcome;
}

export function refuseIfTooLarge(
  steps: number,
  bytes: number,
  mostSteps: number,
): Refusal | undefined {
  if (bytes > MOST_BYTES) return tooLarge(bytes / 1e9, MOST_BYTES / 1e9, "GB of memory");
  return steps > mostSteps ? tooLarge(steps, mostSteps, "steps") : undefined;
}

function tooLarge(needed: number, limit: number, unit: string): Refusal {
  const roughly = (value: number) => {
    const rounded = Number(Math.min(value, 1e300).toPrecision(3));
    return rounded < 1e4 ? String(rounded) : rounded.toExponential().replace("+", "");
  };
  return {
    reason: `it is too large (at least ${roughly(needed)} ${unit}; the limit is ${roughly(limit)})`,
  };
}
