/**
 * PAM_BASIC, kept up to date as channels come and go. A chain's queues depend on its own demands
 * alone, so placing it lengthens the cycles of the chains that it meets, and of no others.
 */
import { type MappedNetwork, mapNetwork } from "../../analytic/network/network-problem.js";
import { carriedRates, spareCapacities } from "../../analytic/open/saturation.js";
import { type Channel, meanLengthOf, type NetworkModel, packetsOf } from "../../model/network.js";
import type { ArcCost } from "./graph.js";

export interface Outcome {
  throughput: number;
  totalThroughput: number;
}

interface Chain {
  /** Zero for a chain that a saturated queue has stopped. */
  window: number;
  cycle: number;
  visits: Visit[];
}

interface Visit {
  chain: Chain;
  station: number;
  demand: number;
  /** The chain's packets at the station. */
  queue: number;
}

const OWN_SOURCE = -1;
/** A saturated queue is made very slow, not endless, so that routes through it come last. */
const LEAST_SPARE = 1e-9;

export class LocalPam {
  readonly network: MappedNetwork;
  private total = 0;
  private readonly chains: (Chain | undefined)[] = [];
  /** By station. */
  private readonly visitors: (Visit[] | undefined)[];
  private readonly queue: Float64Array;
  /** By station: the share of its time that the channels with no window leave. */
  private readonly spare: Float64Array;
  private readonly processorAt: Map<string, number>;

  constructor(model: NetworkModel) {
    this.network = mapNetwork(model);
    const { problem, processors, topology } = this.network;
    const shared = topology.arcCount + processors.length;
    this.processorAt = new Map(processors.map(({ name }, i) => [name, topology.arcCount + i]));
    this.visitors = new Array(shared).fill(undefined);
    this.queue = new Float64Array(shared);
    this.spare = new Float64Array(shared).fill(1);
    if (problem.population.includes(Infinity)) {
      const offered = problem.rate.map((rate, k) => (problem.population[k] < Infinity ? 0 : rate));
      const carried = carriedRates(problem, offered);
      this.spare = spareCapacities(problem, carried);
      this.total = carried.reduce((sum, rate) => sum + rate, 0);
    }
    this.placeAll(shared);
  }

  /** True where no channel has a window and no queue is saturated: no route can then gain. */
  carriesAllOffered(): boolean {
    return this.chains.length === 0 && !this.spare.includes(0);
  }

  /** Takes a channel with a window out of the network. */
  lift(index: number): void {
    const chain = this.chains[index];
    if (!chain) return;
    this.chains[index] = undefined;
    for (const visit of chain.visits) {
      const visitors = this.visitors[visit.station] ?? [];
      visitors.splice(visitors.indexOf(visit), 1);
    }
    this.total -= chain.window / chain.cycle;
    this.shift(chain, -1);
  }

  /** Puts a channel with a window in the place of one that was lifted. */
  place(index: number, channel: Channel): void {
    const chain = this.chainOf(channel);
    this.meetQueues(chain);
    this.total += chain.window / chain.cycle;
    this.shift(chain, 1);
    this.enter(index, chain);
  }

  /** What placing a channel with a window would give. */
  judge(channel: Channel): Outcome {
    const chain = this.chainOf(channel);
    this.meetQueues(chain);
    const throughput = chain.window / chain.cycle;
    let change = throughput;
    for (const [other, longer] of this.delaysCausedBy(chain)) {
      change += other.window / (other.cycle + longer) - other.window / other.cycle;
    }
    return { throughput, totalThroughput: this.total + change };
  }

  /** Step 2 of HRA, with propagation and the processor at the arc's far end. */
  arcDelays(channel: Channel): ArcCost {
    const { model, topology, frames } = this.network;
    const bits = meanLengthOf(model, channel);
    return (arc) => {
      const link = topology.link(arc);
      const cost = frames?.cost(packetsOf(model, channel), link);
      const onLink = cost
        ? this.residence(arc, cost.demand) + cost.latency - cost.demand
        : this.residence(arc, bits / link.capacity) + link.delay;
      return this.processorAt.size > 0 ? onLink + this.nodeDelay(topology.to(arc)) : onLink;
    };
  }

  /** HRA's delay over a whole route: infinite through a saturated queue. */
  routeDelay(channel: Channel): number {
    if (this.chainOf(channel).window === 0) return Infinity;
    const { route } = channel.routes[0];
    const delayOf = this.arcDelays(channel);
    const arcs = this.network.topology.arcsOf(route);
    return arcs.reduce((sum, arc) => sum + delayOf(arc), 0) + this.nodeDelay(route[0]);
  }

  private nodeDelay(node: string): number {
    const { processors, topology } = this.network;
    const at = this.processorAt.get(node);
    return at === undefined ? 0 : this.residence(at, processors[at - topology.arcCount].processing);
  }

  private residence(station: number, demand: number): number {
    return (demand * (1 + this.queue[station])) / Math.max(LEAST_SPARE, this.spare[station]);
  }

  private placeAll(shared: number): void {
    const { chainCount, firstVisit, station, demand, population, thinkTime } = this.network.problem;
    for (let index = 0; index < chainCount; index++) {
      if (population[index] === Infinity) continue;
      const chain: Chain = { window: population[index], cycle: thinkTime[index], visits: [] };
      let source = 0;
      for (let visit = firstVisit[index]; visit < firstVisit[index + 1]; visit++) {
        if (station[visit] >= shared) source = demand[visit];
        else chain.visits.push({ chain, station: station[visit], demand: demand[visit], queue: 0 });
      }
      this.settleAlone(chain, source);
      for (const visit of chain.visits) this.queue[visit.station] += visit.queue;
      this.enter(index, chain);
    }
    for (const chain of this.chains) {
      if (!chain) continue;
      for (const { station, demand, queue } of chain.visits) {
        chain.cycle += demand * (this.queue[station] - queue);
      }
      this.total += chain.window / chain.cycle;
    }
  }

  private chainOf(channel: Channel): Chain {
    const chain: Chain = { window: 0, cycle: 0, visits: [] };
    const demands = new Map<number, number>();
    const visit = (at: number, demand: number) => demands.set(at, demand + (demands.get(at) ?? 0));
    const endChain = (window: number, _rate: number, thinkTime: number) => {
      chain.window = window;
      chain.cycle = thinkTime;
    };
    this.network.addChain({ visit, endChain }, channel, OWN_SOURCE);
    for (const [station, demand] of demands) {
      if (station !== OWN_SOURCE) chain.visits.push({ chain, station, demand, queue: 0 });
    }
    this.settleAlone(chain, demands.get(OWN_SOURCE) ?? 0);
    return chain;
  }

  /** Takes `cycle` from the think time to the cycle that the chain has with no other window about. */
  private settleAlone(chain: Chain, source: number): void {
    let empty = chain.cycle + source;
    let squares = source ** 2;
    for (const visit of chain.visits) {
      if (this.spare[visit.station] === 0) chain.window = 0;
      else visit.demand /= this.spare[visit.station];
      empty += visit.demand;
      squares += visit.demand ** 2;
    }
    for (const visit of chain.visits) visit.queue = (chain.window * visit.demand) / empty;
    chain.cycle = empty + (Math.max(0, chain.window - 1) * squares) / empty;
  }

  private meetQueues(chain: Chain): void {
    for (const { station, demand } of chain.visits) chain.cycle += demand * this.queue[station];
  }

  private enter(index: number, chain: Chain): void {
    this.chains[index] = chain;
    for (const visit of chain.visits) {
      const visitors = this.visitors[visit.station];
      if (visitors) visitors.push(visit);
      else this.visitors[visit.station] = [visit];
    }
  }

  private shift(chain: Chain, sign: 1 | -1): void {
    for (const { station, queue } of chain.visits) this.queue[station] += sign * queue;
    for (const [other, longer] of this.delaysCausedBy(chain)) {
      this.total -= other.window / other.cycle;
      other.cycle += sign * longer;
      this.total += other.window / other.cycle;
    }
  }

  private delaysCausedBy({ visits }: Chain): Map<Chain, number> {
    const delays = new Map<Chain, number>();
    for (const { station, queue } of visits) {
      for (const { chain, demand } of this.visitors[station] ?? []) {
        delays.set(chain, (delays.get(chain) ?? 0) + demand * queue);
      }
    }
    return delays;
  }
}
