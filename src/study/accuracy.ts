/** How far a model's figures lie from the simulation's. Every error is a fraction. */
import { type Figure, type FlowResult, figure, type NetworkResult } from "../model/results.js";

export const MEASURES = ["throughput", "delay"] as const;
export type Measure = (typeof MEASURES)[number];

/** Absolute relative errors over the channels; null when one of them is infinite. */
export interface ErrorSummary {
  mean: Figure;
  max: Figure;
}

export interface MethodErrors {
  method: string;
  throughput: ErrorSummary;
  delay: ErrorSummary;
}

/** Signed. Two infinite figures agree; one alone is infinitely wrong. */
export function relativeError(value: Figure, reference: Figure): Figure {
  if (value === reference) return 0;
  if (value === null || reference === null) return null;
  return figure((value - reference) / reference);
}

export function sizeOf(error: Figure): number {
  return Math.abs(error ?? Infinity);
}

export function errorsOf(result: NetworkResult, reference: NetworkResult): MethodErrors {
  const over = (measure: Measure) =>
    summarize(
      result.channels.map((channel, i) =>
        sizeOf(relativeError(channel[measure], reference.channels[i][measure])),
      ),
    );
  return { method: result.method, throughput: over("throughput"), delay: over("delay") };
}

/** The half-widths of the simulation's intervals, on the scale of the errors. */
export function noiseOf({ channels }: NetworkResult, measure: Measure): ErrorSummary {
  return summarize(channels.map((channel) => relativeHalfWidth(channel, measure)));
}

function relativeHalfWidth(flow: FlowResult, measure: Measure): number {
  const [value, interval] = [flow[measure], flow[`${measure}Ci`]];
  if (!value || !interval) return 0;
  return ((interval[1] ?? Infinity) - (interval[0] ?? 0)) / 2 / value;
}

export function summarize(sizes: number[]): ErrorSummary {
  return {
    mean: figure(sizes.reduce((sum, size) => sum + size, 0) / sizes.length),
    max: figure(sizes.reduce((most, size) => Math.max(most, size), 0)),
  };
}

/** Nearest first: by the worse of a method's mean errors, then by the better. */
export function ranked(errors: readonly MethodErrors[]): MethodErrors[] {
  const means = (entry: MethodErrors) => MEASURES.map((measure) => sizeOf(entry[measure].mean));
  return errors.toSorted(
    (a, b) =>
      Math.max(...means(a)) - Math.max(...means(b)) ||
      Math.min(...means(a)) - Math.min(...means(b)) ||
      0,
  );
}

/** "0.4%", "12%", "1300%": as many digits as an error deserves. */
export function percent(fraction: number): string {
  const value = 100 * fraction;
  if (value >= 1e5) return `${value.toExponential(0)}%`;
  return `${value.toFixed(value < 9.95 ? 1 : 0)}%`;
}
