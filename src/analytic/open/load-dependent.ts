/** A load-dependent queue under an open load. */
import { rateWith } from "../approximate/stations.js";
import { WideArray } from "../exact/wide-array.js";

/**
 * The rates that 1, 2, ... `count` further customers see; the last holds beyond if `count` is the
 * number of `rates`. With F(x) = Σ xⁿ / (μ₁ ⋯ μₙ), their weights are the coefficients of t in
 * F(load + t), found by Horner's rule from the geometric tail. `load` must be below the last rate.
 */
export function ratesUnderLoad(rates: readonly number[], load: number, count: number): number[] {
  const last = rates[rates.length - 1];
  const weights = new WideArray(count + 3);
  const [one, perRate] = [count + 1, count + 2];
  weights.set(one, 1);
  weights.set(0, last / (last - load));
  for (let i = 1; i <= count; i++) weights.setMultiple(i, i - 1, 1 / (last - load));
  for (let n = rates.length - 1; n > 0; n--) {
    weights.set(perRate, 1 / rates[n - 1]);
    for (let i = count; i >= 0; i--) {
      weights.setMultiple(i, i, load / rates[n - 1]);
      if (i > 0) weights.addProduct(i, i - 1, perRate);
      else weights.addProduct(0, one, one);
      weights.normalize(i);
    }
  }
  return Array.from({ length: count }, (_, i) => weights.ratio(i, i + 1));
}

/**
 * A problem's `busyRates`, given the `slowed` rates from `ratesUnderLoad`. Busy states weigh
 * x B(x) = F(x) − 1, and B is F without its first rate, but for a factor. Comparing the
 * coefficients of t at x = load + t gives these.
 */
export function busyRatesUnderLoad(
  rates: readonly number[],
  load: number,
  slowed: readonly number[],
): number[] {
  const behindFirst = ratesUnderLoad(
    rates.length > 1 ? rates.slice(1) : rates,
    load,
    slowed.length,
  );
  return slowed.map((rate, i) => rate * (1 + load / behindFirst[i]));
}

/** Residence over demand for one who joins `found` others, along straight lines between whole numbers. */
export function slowdownAt(rates: readonly number[], found: number): number {
  const joining = (others: number) => (others + 1) / rateWith(others + 1, rates);
  const whole = Math.floor(found);
  return (whole + 1 - found) * joining(whole) + (found - whole) * joining(whole + 1);
}
