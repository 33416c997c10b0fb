import type { Result, ResultHeader } from "../model/results.js";
import type { Histograms } from "./analysis/histograms.js";
import type { Estimates } from "./analysis/tally.js";

/** One replication in progress. */
export interface Simulator {
  readonly now: number;
  /** Transmissions, or services, so far. */
  readonly transmissions: number;
  /** Those, and whatever else took time to simulate. */
  readonly work: number;
  /** Runs up to that time. */
  advance(until: number): void;
  /** Completions and their summed delay since `collect`: the series that warm-up is judged by. */
  totals(): [completions: number, delay: number];
  /** The numerator and denominator of every statistic since the last call. */
  collect(): Float64Array;
  /** Starts the delay histograms afresh, and returns them to be filled. */
  startHistograms(): Histograms;
}

export interface Target {
  /** As a warning names it. */
  what: string;
  ratio: number;
}

/** A model as the output analysis sees it, whatever its kind. */
export interface Subject {
  /** The number of channels or chains. */
  readonly flows: number;
  /** No more than about this many packets or customers a second can enter. */
  readonly peakRate: number;
  /** The shortest time that a channel or chain spends in service, which the clock must resolve. */
  readonly shortestService: number;
  /** The longest round trip of a packet or customer that meets no queue. */
  readonly longestTrip: number;
  /** `seed` names the replication's random streams. */
  start(seed: string): Simulator;
  /** The finite throughputs and delays: those that the stopping rule waits for. */
  targets(estimates: Estimates): Iterable<Target>;
  result(header: ResultHeader, estimates: Estimates, histograms: Histograms): Result;
}

export function leastPrecise(subject: Subject, estimates: Estimates) {
  let least = { what: "", precision: 0 };
  for (const { what, ratio } of subject.targets(estimates)) {
    const precision = estimates.relativeHalfWidth(ratio);
    if (precision <= least.precision) continue;
    least = { what, precision };
  }
  return least;
}
