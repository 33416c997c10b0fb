import { type SparseProblem, sumByStation } from "../problem.js";

/** The most customers that each station can ever hold. */
export function customersByStation(problem: SparseProblem): Float64Array {
  const once = new Float64Array(problem.station.length).fill(1);
  return sumByStation(problem, problem.population, once);
}

/** The most work that each queue can do in a second. */
export function peakRatesOf({ stationCount, speedups }: SparseProblem): Float64Array {
  const peak = new Float64Array(stationCount).fill(1);
  for (const [at, rates] of speedups) peak[at] = rates.reduce((a, b) => Math.max(a, b));
  return peak;
}

export function rateWith(customers: number, rates: readonly number[]): number {
  return rates[Math.min(customers, rates.length) - 1];
}

/** Whether these are the rates of several like servers. */
export function areServers(rates: readonly number[]): boolean {
  return rates.every((rate, i) => rate === i + 1);
}

/** Erlang's delay formula, through his loss formula, whose recursion cannot overflow. */
export function chanceAllBusy(servers: number, load: number): number {
  if (load >= servers) return 1;
  let loss = 1;
  for (let count = 1; count <= servers && loss > 0; count++) {
    loss = (load * loss) / (count + load * loss);
  }
  return (servers * loss) / (servers - load * (1 - loss));
}
