/** Reasons to doubt a run, whatever the kind of model. */
import type { Settings } from "./options.js";
import type { PilotFindings } from "./pilot.js";
import type { Plan } from "./plan.js";
import type { Subject } from "./subject.js";

export function warmupWarnings(settings: Settings, plan: Plan, pilot?: PilotFindings): string[] {
  if (!pilot || settings.warmup !== undefined) return [];
  if (!pilot.settled) {
    return [
      "the pilot run did not settle into a steady state, so the figures may be biased; raise --max-transmissions or give --warmup",
    ];
  }
  if (pilot.evidentTransient <= plan.warmup) return [];
  return [
    `the run is too short to leave out the start-up transient of about ${Number(pilot.evidentTransient.toPrecision(2))} s, so the figures may be biased; give a longer --duration`,
  ];
}

export function capWarnings(
  settings: Settings,
  least: { what: string; precision: number },
): string[] {
  if (!settings.seeksPrecision || least.precision <= settings.precision) return [];
  const percent = (fraction: number) => `${Number((100 * fraction).toPrecision(2))}%`;
  const state = least.precision < Infinity ? `at ±${percent(least.precision)}` : "unmeasured";
  return [
    `stopped at the cap on work with ${least.what} ${state}, short of ±${percent(settings.precision)}; raise --max-transmissions or ask for less --precision`,
  ];
}

export function clockWarnings({ shortestService }: Subject, { duration }: Plan): string[] {
  if (duration * Number.EPSILON < 1e-3 * shortestService) return [];
  return [
    "the run is over 10^12 times as long as the shortest service, so rounding in the clock spoils the shortest delays",
  ];
}
