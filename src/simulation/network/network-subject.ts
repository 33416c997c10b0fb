import { meanLengthOf, type NetworkModel, rateOf } from "../../model/network.js";
import type { NetworkResult, ResultHeader } from "../../model/results.js";
import type { Histograms } from "../analysis/histograms.js";
import { isSaturating } from "../analysis/overload.js";
import type { Estimates } from "../analysis/tally.js";
import type { Simulator, Subject, Target } from "../subject.js";
import { channelsMeeting, findInstability } from "./instability.js";
import { Itineraries } from "./itineraries.js";
import { Layout } from "./layout.js";
import { DELAY, Measures, THROUGHPUT } from "./measures.js";
import { networkResult } from "./network-result.js";
import { type CompiledNetwork, NetworkSimulator } from "./network-simulator.js";
import { findOverload } from "./overload.js";
import { drawsBlockedArrivals } from "./sources.js";

export function compileNetwork(model: NetworkModel, traced = false): CompiledNetwork {
  const layout = new Layout(model);
  const overload = findOverload(layout);
  const saturated = new Set<number>();
  overload.openLoad.forEach((load, server) => {
    if (isSaturating(load)) saturated.add(server);
  });
  return {
    layout,
    overload,
    itineraries: new Itineraries(layout, overload, traced),
    measures: new Measures(layout),
    overloadedChannels: channelsMeeting(layout, saturated).delayed,
  };
}

export class NetworkSubject implements Subject {
  readonly flows: number;
  peakRate = 0;
  shortestService = Infinity;
  longestTrip = 0;
  private readonly network: CompiledNetwork;

  constructor(model: NetworkModel) {
    this.network = compileNetwork(model);
    const { layout } = this.network;
    this.flows = model.channels.length;
    model.channels.forEach((channel, index) => {
      const bits = meanLengthOf(model, channel);
      const { arcs } = layout.paths[index][0];
      const slowest = arcs.reduce((most, a) => Math.max(most, layout.meanServiceTime(a, bits)), 0);
      const drawsAll = channel.window === "unlimited" || drawsBlockedArrivals(channel);
      this.peakRate += drawsAll ? rateOf(channel) : Math.min(rateOf(channel), 1 / slowest);
      this.shortestService = Math.min(this.shortestService, slowest);
      for (const path of layout.paths[index]) {
        const oneWay = layout.topology.emptyRouteDelay(path.arcs, bits);
        const back = model.acks.mode === "delay" ? (model.acks.delay ?? oneWay) : oneWay;
        this.longestTrip = Math.max(this.longestTrip, oneWay + back);
      }
    });
  }

  start(seed: string): Simulator {
    return new NetworkSimulator(this.network, seed);
  }

  *targets(estimates: Estimates): Iterable<Target> {
    const { layout, measures } = this.network;
    const { delayed, starved } = findInstability(this.network, estimates);
    for (const [index, { name }] of layout.model.channels.entries()) {
      if (starved.has(index)) continue;
      yield {
        what: `the throughput of channel ${name}`,
        ratio: measures.ofChannel(index, THROUGHPUT),
      };
      if (delayed.has(index)) continue;
      yield { what: `the delay of channel ${name}`, ratio: measures.ofChannel(index, DELAY) };
    }
  }

  result(header: ResultHeader, estimates: Estimates, histograms: Histograms): NetworkResult {
    return networkResult(this.network, header, estimates, histograms);
  }
}
