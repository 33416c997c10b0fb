/**
 * The wait at a load-dependent station, from the mean queue that an arrival finds. The queue is
 * taken to be that of the station alone, under the Poisson stream that gives it that mean.
 */
import { rateWith } from "./stations.js";

/** From the mean queue found to the residence time over the demand, less one. */
export type WaitCurve = (found: number) => number;

interface Point {
  mean: number;
  wait: number;
  deviation: number;
}

/** The curve's points lie this many standard deviations of the queue apart. */
const SPACING = 0.05;
const LONGEST_LOG_STEP = 0.25;
const NEGLIGIBLE = 1e-4;

/** A longer queue is as good as never short enough to change the rate. */
function longestTabulated(rates: readonly number[], customers: number): number {
  return Math.max(0, Math.min(customers - 1, 2 * rates.length + 200));
}

export function waitCurveSteps(rates: readonly number[], customers: number): number {
  const length = longestTabulated(rates, customers) + 1;
  return 5 * length * (100 + (2 * Math.sqrt(length)) / SPACING);
}

/** `customers` is the most that the station can hold. */
export function waitCurve(rates: readonly number[], customers: number): WaitCurve {
  const longest = longestTabulated(rates, customers);
  const points = tabulate(rates, longest);
  const finalRate = rateWith(longest + 1, rates);
  return (found) => {
    if (found >= longest) return (1 + Math.min(found, customers - 1)) / finalRate - 1;
    let [low, high] = [0, points.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[middle].mean <= found) low = middle;
      else high = middle;
    }
    const along = (found - points[low].mean) / (points[high].mean - points[low].mean);
    return points[low].wait + along * (points[high].wait - points[low].wait);
  };
}

function tabulate(rates: readonly number[], longest: number): Point[] {
  const waitBehind = (queue: number) => (queue + 1) / rateWith(queue + 1, rates) - 1;
  const waits = Float64Array.from({ length: longest + 1 }, (_, queue) => waitBehind(queue));
  const logRates = new Float64Array(longest + 1);
  for (let queue = 1; queue <= longest; queue++) {
    logRates[queue] = logRates[queue - 1] + Math.log(rateWith(queue, rates));
  }
  const points = [{ mean: 0, wait: waits[0], deviation: 0 }];
  let logLoad = Math.log(NEGLIGIBLE * rates.reduce((a, b) => Math.min(a, b)));
  for (;;) {
    const point = pointAt(logLoad, logRates, waits);
    if (!(point.mean < longest - NEGLIGIBLE)) break;
    points.push(point);
    logLoad += Math.min(LONGEST_LOG_STEP, SPACING / point.deviation);
  }
  return [...points, { mean: longest, wait: waits[longest], deviation: 0 }];
}

/** A birth-death queue: n customers weigh the load to the n over the product of n rates. */
function pointAt(logLoad: number, logRates: Float64Array, waits: Float64Array): Point {
  const heaviest = logRates.reduce((most, log, queue) => Math.max(most, queue * logLoad - log), 0);
  let [sum, first, second, wait] = [0, 0, 0, 0];
  for (let queue = 0; queue < waits.length; queue++) {
    const weight = Math.exp(queue * logLoad - logRates[queue] - heaviest);
    sum += weight;
    first += weight * queue;
    second += weight * queue * queue;
    wait += weight * waits[queue];
  }
  const mean = first / sum;
  return { mean, wait: wait / sum, deviation: Math.sqrt(Math.max(0, second / sum - mean ** 2)) };
}
