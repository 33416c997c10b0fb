/** Mean value analysis of one window, a permit at a time, among the traffic of the others. */
import { NONE } from "./hops.js";
import { unshadowed } from "./pairs.js";
import { bareCycle, type Setting, type State } from "./state.js";
import type { Traffic } from "./traffic.js";

export class Recursion {
  /** By chain. */
  readonly throughput: Float64Array;
  /** By chain: a permit's time at the source. */
  readonly atSource: Float64Array;
  /** By hop, as are the rest. */
  readonly wait: Float64Array;
  readonly marginal: Float64Array;
  private readonly present: Float64Array;
  private readonly lone: Float64Array;
  /** At a slot: the chain's work there, now and at its full window. */
  private readonly work: Float64Array;
  private readonly fullWork: Float64Array;
  /** At a slot: the other channels' sums, named as in `Traffic`. */
  private readonly queued: Float64Array;
  private readonly left: Float64Array;
  private readonly whole: Float64Array;
  /** At a slot: the other channels' work that each unit of this one's holds up. */
  private readonly response: Float64Array;

  constructor(
    private readonly setting: Setting,
    private readonly traffic: Traffic,
  ) {
    const byHop = () => new Float64Array(setting.hops.count);
    this.throughput = setting.carried.slice();
    this.atSource = new Float64Array(setting.window.length);
    this.wait = byHop();
    this.marginal = byHop();
    this.present = byHop();
    this.lone = byHop();
    this.work = byHop();
    this.fullWork = byHop();
    this.queued = byHop();
    this.left = byHop();
    this.whole = byHop();
    this.response = byHop();
  }

  /** Solves one chain among the traffic that was read from `state`, and writes it to `next`. */
  solve(chain: number, state: State, next: State): void {
    const { hops, window, visits, depth } = this.setting;
    const [first, end] = [hops.first[chain], hops.first[chain + 1]];
    const bare = bareCycle(this.setting, chain);
    if (window[chain] === Infinity) {
      for (let hop = first; hop < end; hop++) this.wait[hop] = this.traffic.wait[hop];
    } else {
      this.findOthers(first, end, state);
      const start = Math.max(0, window[chain] - depth);
      this.startAt(start, chain, bare, state);
      for (let permits = start + 1; permits <= Math.max(1, window[chain]); permits++) {
        this.findWaits(chain, permits - 1, state);
        this.closeCycle(chain, Math.min(permits, window[chain]), bare);
      }
    }
    const throughput = this.throughput[chain];
    for (let hop = first; hop < end; hop++) {
      next.waiting[hop] = throughput * visits[hop] * this.wait[hop];
      next.marginal[hop] = this.marginal[hop];
    }
    next.idle[chain] = throughput * this.atSource[chain];
    next.moving[chain] = throughput * bare;
  }

  private findOthers(first: number, end: number, { waiting }: State): void {
    const { traffic, fullWork, queued, left, whole, response, work } = this;
    const { station, slot, service, residual } = this.setting.hops;
    for (let hop = first; hop < end; hop++) {
      const own = slot[hop];
      if (own === hop) {
        queued[own] = traffic.queued[station[hop]];
        left[own] = traffic.left[station[hop]];
        whole[own] = traffic.whole[station[hop]];
        response[own] = traffic.echoes[station[hop]];
        fullWork[own] = work[own] = 0;
      }
      const busy = traffic.flow[hop] * service[hop];
      queued[own] -= busy * traffic.wait[hop];
      left[own] -= busy * residual[hop];
      whole[own] -= busy * service[hop];
      response[own] -= traffic.echo[hop];
      fullWork[own] += waiting[hop] * service[hop] + busy * residual[hop];
    }
    for (let hop = first; hop < end; hop++) {
      if (slot[hop] !== hop) continue;
      const echo = Math.max(0, response[hop]) / Math.max(1, traffic.load[station[hop]]);
      response[hop] = echo / Math.max(1e-9, 1 - echo); // (2)
    }
  }

  /** Far below a large window, waits are taken to shrink in proportion, after Schweitzer. */
  private startAt(permits: number, chain: number, bare: number, state: State): void {
    const { first } = this.setting.hops;
    const rate = this.traffic.throughput[chain];
    const scale = permits > 0 && rate > 0 ? permits / this.setting.window[chain] : 0;
    this.atSource[chain] = scale && (scale * state.idle[chain]) / rate;
    for (let hop = first[chain]; hop < first[chain + 1]; hop++) {
      this.wait[hop] = scale * this.traffic.wait[hop];
      this.present[hop] = 0;
    }
    this.closeCycle(chain, permits, bare);
    for (let hop = first[chain]; hop < first[chain + 1]; hop++) {
      this.marginal[hop] = scale && state.marginal[hop];
    }
  }

  /** Equation 1: what one more permit finds of the `ahead` that are already out. */
  private findWaits(chain: number, ahead: number, state: State): void {
    const { hops, visits, sourceTime } = this.setting;
    const { slot, service, residual } = hops;
    const { wait, work, left, whole, traffic } = this;
    const [first, end] = [hops.first[chain], hops.first[chain + 1]];
    const throughput = this.throughput[chain];
    for (let hop = first; hop < end; hop++) {
      if (slot[hop] === hop) work[hop] = 0;
      work[slot[hop]] += throughput * visits[hop] * service[hop] * (wait[hop] + residual[hop]);
    }
    for (let hop = first; hop < end; hop++) {
      const own = slot[hop];
      const closeness = Math.min(1, state.marginal[hop]);
      const blend = (1 - closeness) * whole[own] + closeness * left[own];
      const inService = left[own] > 0 && blend > 0 ? (left[own] * whole[own]) / blend : 0; // (8)
      const held = this.response[own] * (work[own] - this.fullWork[own]);
      const others = Math.max(
        0,
        inService + Math.max(0, this.queued[own] + held) + traffic.convoy[hop],
      );
      const flow = throughput * visits[hop];
      this.lone[hop] = service[hop] + Math.max(0, others - this.response[own] * work[own]);
      const change =
        flow > 0 ? this.behindOwn(hop, chain, ahead) - service[hop] * residual[hop] : 0;
      wait[hop] = Math.max(0, others + work[own] + flow * change);
    }
    this.atSource[chain] = sourceTime[chain] * (1 + throughput * this.atSource[chain]);
  }

  /** Equation 7: the wait behind a packet of the same window, for a unit rate of them. */
  private behindOwn(hop: number, chain: number, ahead: number): number {
    const { hops, pairs, window } = this.setting;
    const { area, excess } = pairs;
    const pace = Math.min(this.marginal[hop] / this.lone[hop], 1 / pairs.reference[hop]);
    const total = area[hop] / (1 + pace * excess[hop]);
    const pair = pairs.own[hop];
    if (pair === NONE) return total || 0;
    const before = hops.previous[hop];
    const gain = Math.max(0, total - area[before] / (1 + pace * excess[before]));
    const catching = pairs.catching[pair];
    if (catching <= 0) return gain;
    const { flow, wait, rivals } = this.traffic;
    const span = pairs.span[pair] / hops.service[hop];
    const counted = (1 - 1 / window[chain]) * flow[hop] * (hops.service[hop] + wait[hop]);
    const own = (1 - 1 / ahead) * this.present[hop];
    const share = unshadowed(rivals[hop] + span * (own - counted));
    return gain * (1 - ((1 - share) * catching) / (catching + pairs.queueing[pair]));
  }

  /** Little's law. A window cannot outrun its slowest queue: what is over waits there. */
  private closeCycle(chain: number, permits: number, bare: number): void {
    const { hops, visits, spare } = this.setting;
    const { service, station } = hops;
    const { wait, present } = this;
    const [first, end] = [hops.first[chain], hops.first[chain + 1]];
    let cycle = bare + this.atSource[chain];
    let slowest = first;
    let longest = 0;
    for (let hop = first; hop < end; hop++) {
      cycle += visits[hop] * wait[hop];
      const time = (visits[hop] * service[hop]) / spare[station[hop]];
      if (time <= longest) continue;
      slowest = hop;
      longest = time;
    }
    if (permits * longest > cycle) {
      wait[slowest] += (permits * longest - cycle) / visits[slowest];
      cycle = permits * longest;
    }
    const throughput = permits / cycle;
    this.throughput[chain] = throughput;
    for (let hop = first; hop < end; hop++) {
      const count = throughput * visits[hop] * (service[hop] + wait[hop]);
      this.marginal[hop] = Math.max(0, count - present[hop]);
      present[hop] = count;
    }
  }
}
