import { Heap } from "heap-js";
import { loadsOf, QUEUE, type SparseProblem, type Visitors, visitorsOf } from "../problem.js";

/** A load this near to 1 is 1 but for rounding. */
const FULL = 1 - 1e-10;

/** A long queue is served at its last rate, so that rate alone decides saturation. */
function atLastRates(problem: SparseProblem): SparseProblem {
  const { station, speedups } = problem;
  if (speedups.size === 0) return problem;
  const demand = problem.demand.map((time, v) => time / (speedups.get(station[v])?.at(-1) ?? 1));
  return { ...problem, demand, speedups: new Map() };
}

/** The share of each queue's time that these throughputs leave free: 0 when it is saturated. */
export function spareCapacities(problem: SparseProblem, throughput: Float64Array): Float64Array {
  return loadsOf(atLastRates(problem), throughput).map((load, station) => {
    if (problem.stationKind[station] !== QUEUE) return 1;
    return load < FULL ? 1 - load : 0;
  });
}

/** The rates of the open chains, and 0 for the closed ones. */
export function openRates({ population, rate }: SparseProblem): Float64Array {
  return rate.map((value, chain) => (population[chain] === Infinity ? value : 0));
}

/**
 * What the queues carry of the offered rates (Lam and Hsieh 1987, Figure 3). All rates grow from
 * zero in proportion, and those through a queue stop when it saturates. Chains with an infinite
 * rate then share what is left in the same way.
 */
export function carriedRates(given: SparseProblem, offered: Float64Array): Float64Array {
  const problem = atLastRates(given);
  const carried = new Float64Array(problem.chainCount);
  const finite = offered.map((rate) => (rate === Infinity ? 0 : rate));
  if (spareCapacities(problem, finite).includes(0)) new Growth(problem, carried, finite).runTo(1);
  else carried.set(finite);
  if (offered.includes(Infinity)) {
    const endless = offered.map((rate) => (rate === Infinity ? 1 : 0));
    new Growth(problem, carried, endless).runTo(Infinity);
  }
  return carried;
}

/** Each chain's rate is its `pace` times a common level, until a queue on its way is full. */
class Growth {
  private readonly visitors: Visitors;
  /** By station: the capacity that the chains which have stopped leave. */
  private readonly spare: Float64Array;
  private readonly filling = new Heap<{ station: number; level: number }>(
    (a, b) => a.level - b.level,
  );

  constructor(
    private readonly problem: SparseProblem,
    private readonly carried: Float64Array,
    private readonly pace: Float64Array,
  ) {
    this.visitors = visitorsOf(problem);
    this.spare = spareCapacities(problem, carried);
  }

  runTo(top: number): void {
    const { first, chain } = this.visitors;
    this.problem.stationKind.forEach((kind, station) => {
      if (kind === QUEUE) this.schedule(station, this.levelWhenFull(station), top);
    });
    for (let next = this.filling.pop(); next; next = this.filling.pop()) {
      const { station } = next;
      // Chains that stopped since this entry was made can only have put it off.
      const level = this.levelWhenFull(station);
      if (level > next.level) this.schedule(station, level, top);
      else for (let i = first[station]; i < first[station + 1]; i++) this.stop(chain[i], level);
    }
    for (let rest = 0; rest < this.pace.length; rest++) this.stop(rest, top);
  }

  private schedule(station: number, level: number, top: number): void {
    if (level < top) this.filling.push({ station, level });
  }

  /** Sums the growing load afresh: subtracting a large rate from the total would lose the small. */
  private levelWhenFull(station: number): number {
    const { first, chain, visit } = this.visitors;
    let load = 0;
    for (let i = first[station]; i < first[station + 1]; i++) {
      load += this.pace[chain[i]] * this.problem.demand[visit[i]];
    }
    return load > 0 ? Math.max(0, this.spare[station]) / load : Infinity;
  }

  private stop(chain: number, level: number): void {
    if (this.pace[chain] === 0) return;
    const { firstVisit, station, demand } = this.problem;
    this.carried[chain] = this.pace[chain] * level;
    this.pace[chain] = 0;
    for (let visit = firstVisit[chain]; visit < firstVisit[chain + 1]; visit++) {
      this.spare[station[visit]] -= this.carried[chain] * demand[visit];
    }
  }
}
