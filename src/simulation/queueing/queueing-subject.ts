import { meanOf } from "../../model/distribution.js";
import type { Chain, QueueingModel, Visit } from "../../model/queueing.js";
import type { QueueingResult, ResultHeader } from "../../model/results.js";
import type { Histograms } from "../analysis/histograms.js";
import type { Estimates } from "../analysis/tally.js";
import type { Simulator, Subject, Target } from "../subject.js";
import { type CompiledQueueing, compileQueueing } from "./compile.js";
import { ratiosOf, THROUGHPUT, TIME_SPENT } from "./meter.js";
import { findInstability, isEmpty, queueingResult } from "./queueing-result.js";
import { QueueingSimulator } from "./queueing-simulator.js";

/** By chain. Preparation counts only where there is no service, as it may run while idle. */
function demandsOf({ stations, chains }: QueueingModel): number[] {
  const preparations = new Map(stations.map(({ name, preparation }) => [name, preparation]));
  const timeOf = ({ station, service }: Visit) =>
    meanOf(service) || (preparations.get(station) ?? 0);
  return chains.map(({ visits }) => visits.reduce((sum, v) => sum + v.count * timeOf(v), 0));
}

/** As if nobody ever queued. */
function peakServiceRate(chain: Chain, demand: number): number {
  if (isEmpty(chain)) return 0;
  const { rate, population = 0, thinkTime, visits } = chain;
  const cycles = rate ?? population / (thinkTime + demand);
  return cycles * visits.reduce((sum, { count }) => sum + count, 1);
}

export class QueueingSubject implements Subject {
  readonly flows: number;
  readonly peakRate: number;
  readonly shortestService: number;
  readonly longestTrip: number;
  private readonly compiled: CompiledQueueing;

  constructor(model: QueueingModel) {
    this.compiled = compileQueueing(model);
    this.flows = model.chains.length;
    const demands = demandsOf(model);
    this.peakRate =
      model.chains.reduce((sum, c, i) => sum + peakServiceRate(c, demands[i]), 0) || 1;
    this.longestTrip = model.chains.reduce(
      (most, c, i) => (isEmpty(c) ? most : Math.max(most, demands[i])),
      0,
    );
    this.shortestService = demands.reduce((least, one) => Math.min(least, one || least), Infinity);
  }

  start(seed: string): Simulator {
    return new QueueingSimulator(this.compiled, seed, 1 / this.peakRate);
  }

  *targets(estimates: Estimates): Iterable<Target> {
    const ratios = ratiosOf(this.compiled);
    const { chains } = findInstability(this.compiled, estimates);
    for (const [index, chain] of this.compiled.model.chains.entries()) {
      if (isEmpty(chain) || chains.has(index)) continue;
      yield {
        what: `the throughput of chain ${chain.name}`,
        ratio: ratios.chain(index, THROUGHPUT),
      };
      const ratio = ratios.chain(index, TIME_SPENT);
      if (estimates.value(ratio) > 0)
        yield { what: `the response time of chain ${chain.name}`, ratio };
    }
  }

  result(header: ResultHeader, estimates: Estimates, histograms: Histograms): QueueingResult {
    return queueingResult(this.compiled, header, estimates, histograms);
  }
}
