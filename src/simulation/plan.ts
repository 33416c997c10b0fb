import { LIMITS } from "../model/limits.js";
import type { Settings } from "./options.js";
import type { PilotFindings } from "./pilot.js";

export interface Plan {
  replications: number;
  warmup: number;
  duration: number;
}

const REPLICATIONS = 20;
const FIXED_LENGTH_REPLICATIONS = 10;
const FEWEST_REPLICATIONS = 5;
/**
 * Aiming past the precision lets most runs stop at the first look. Stopping the moment the
 * interval happens to look narrow is what costs sequential rules their coverage.
 */
const MARGIN = 1.3;
/** MSER sees the totals; a slow channel's transient hides in them, but not in this share. */
const LEAST_WARMUP_SHARE = 0.05;

/** MSER is known to cut early, and doubling costs little. */
function automaticWarmup(transient: number, duration: number): number {
  return Math.min(duration / 2, Math.max(2 * transient, LEAST_WARMUP_SHARE * duration));
}

export function firstPlan(settings: Settings, pilot?: PilotFindings): Plan {
  const { duration, warmup } = settings;
  if (duration === undefined && pilot) return planForPrecision(settings, pilot);
  const length = duration ?? 0;
  return {
    replications: settings.replications ?? FIXED_LENGTH_REPLICATIONS,
    warmup: warmup ?? automaticWarmup(pilot?.transient ?? 0, length),
    duration: length,
  };
}

function planForPrecision(settings: Settings, pilot: PilotFindings): Plan {
  const workLeft = Math.max(settings.maxTransmissions - pilot.work, settings.maxTransmissions / 2);
  const affordable = workLeft / pilot.workPerSecond;
  // Under the cap, fewer and longer replications lose less to their warm-ups.
  const fitting = Math.floor(affordable / Math.max(pilot.shortestRun, 10 * pilot.transient));
  const replications =
    settings.replications ?? Math.max(FEWEST_REPLICATIONS, Math.min(REPLICATIONS, fitting));
  const wanted = Math.max(pilot.shortestRun, (MARGIN * pilot.timeNeeded) / replications);
  const length = roundedDown(
    Math.min(wanted / (1 - LEAST_WARMUP_SHARE), affordable / replications),
  );
  if (settings.warmup === undefined) {
    return { replications, warmup: automaticWarmup(pilot.transient, length), duration: length };
  }
  return { replications, warmup: settings.warmup, duration: settings.warmup + length };

  /** Counted in pilot runs, so that a model in other units of time gets the same plan. */
  function roundedDown(time: number): number {
    return (
      (Math.max(1, Math.floor((64 * time) / pilot.shortestRun + 1e-6)) * pilot.shortestRun) / 64
    );
  }
}

/** What to run when `plan` fell short of the precision, or nothing if the cap forbids it. */
export function nextPlan(
  settings: Settings,
  plan: Plan,
  reached: { precision: number; planWork: number; allWork: number },
): Plan | undefined {
  const wanted = MARGIN * (reached.precision / settings.precision) ** 2;
  const affordable = (settings.maxTransmissions - reached.allWork) / Math.max(reached.planWork, 1);
  if (settings.replications === undefined) {
    const growth = Math.min(wanted, 1 + affordable);
    const replications = Math.min(LIMITS.replications, Math.floor(plan.replications * growth));
    return replications > plan.replications ? { ...plan, replications } : undefined;
  }
  // The number of replications is the user's, so they are run again, longer.
  const growth = Math.min(wanted, affordable);
  if (growth < 1.2 || reached.planWork === 0) return undefined;
  const warmup = settings.warmup ?? plan.warmup * growth;
  return { ...plan, warmup, duration: warmup + (plan.duration - plan.warmup) * growth };
}
