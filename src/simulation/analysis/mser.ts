import { chunk, mean, sampleCorrelation, sumNthPowerDeviations } from "simple-statistics";

const BATCH = 5;

/**
 * MSER-5 (White 1997; Spratt 1998): how many leading observations to drop so that the rest has
 * the least standard error. It looks only at the first half, where the rule is stable.
 */
export function mserTruncation(series: number[]): number {
  const batches = chunk(series, BATCH).map((batch) => mean(batch));
  // In a steady deterministic run, rounding alone must not move the answer.
  const rounding = (1e-9 * mean(batches)) ** 2;
  let best = 0;
  let least = Infinity;
  for (let dropped = 0; dropped <= batches.length / 2; dropped++) {
    const rest = batches.slice(dropped);
    const score = sumNthPowerDeviations(rest, 2) / rest.length ** 2;
    if (score < least - rounding) [best, least] = [dropped, score];
  }
  return best * BATCH;
}

/**
 * The cut that chance cannot explain. MSER cuts white noise too, yet a series with no memory has no
 * transient past one batch; and a series with memory has one, even where it hides in the noise.
 */
export function evidentTruncation(series: number[]): number {
  const cut = mserTruncation(series);
  const memory = sampleCorrelation(series.slice(1), series.slice(0, -1));
  return memory > 2.5 / Math.sqrt(series.length) ? Math.max(cut, 1) : Math.min(cut, BATCH);
}
