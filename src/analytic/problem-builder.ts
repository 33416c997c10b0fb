import type { SparseProblem } from "./problem.js";

/** Collects a problem chain by chain: a chain's visits, then `endChain`. */
export class ProblemBuilder {
  private readonly problem: SparseProblem;
  private readonly latestVisit: Int32Array;
  private chains = 0;
  private visits = 0;

  constructor(
    chainCount: number,
    mostVisits: number,
    stationKind: Uint8Array,
    speedups: SparseProblem["speedups"] = new Map(),
  ) {
    this.latestVisit = new Int32Array(stationKind.length).fill(-1);
    this.problem = {
      chainCount,
      stationCount: stationKind.length,
      firstVisit: new Int32Array(chainCount + 1),
      station: new Int32Array(mostVisits),
      demand: new Float64Array(mostVisits),
      population: new Float64Array(chainCount),
      rate: new Float64Array(chainCount),
      thinkTime: new Float64Array(chainCount),
      stationKind,
      speedups,
    };
  }

  /** A chain's demands at one station add up. */
  visit(station: number, demand: number): void {
    if (demand === 0) return;
    if (this.latestVisit[station] < this.problem.firstVisit[this.chains]) {
      this.problem.station[this.visits] = station;
      this.latestVisit[station] = this.visits++;
    }
    this.problem.demand[this.latestVisit[station]] += demand;
  }

  endChain(population: number, rate: number, thinkTime: number): void {
    this.problem.population[this.chains] = population;
    this.problem.rate[this.chains] = rate;
    this.problem.thinkTime[this.chains] = thinkTime;
    this.problem.firstVisit[++this.chains] = this.visits;
  }

  build(): SparseProblem {
    const { station, demand } = this.problem;
    return {
      ...this.problem,
      station: station.subarray(0, this.visits),
      demand: demand.subarray(0, this.visits),
    };
  }
}
