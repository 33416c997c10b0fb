/** A network as the closed model of Lam and Hsieh (1987): a chain for each channel. */
import {
  meanLengthOf,
  type NetworkModel,
  processorsOf,
  rateOf,
  windowOf,
} from "../../model/network.js";
import { Topology } from "../../model/topology.js";
import { SOURCE, type SparseProblem } from "../problem.js";
import { ProblemBuilder } from "../problem-builder.js";

/** The stations are the arcs, then the nodal processors, then a source for each channel. */
export interface MappedNetwork {
  model: NetworkModel;
  topology: Topology;
  processors: ReturnType<typeof processorsOf>;
  problem: SparseProblem;
  /** By channel: the part of its think time that counts towards its delay. */
  propagation: Float64Array;
}

export function mapNetwork(model: NetworkModel): MappedNetwork {
  const { channels } = model;
  const topology = new Topology(model.links);
  const processors = processorsOf(model);
  const processorAt = new Map(processors.map(({ name }, index) => [name, index]));
  const firstSource = topology.arcCount + processors.length;
  const stationKind = new Uint8Array(firstSource + channels.length).fill(SOURCE, firstSource);
  const builder = new ProblemBuilder(channels.length, mostVisits(model), stationKind);
  const propagation = new Float64Array(channels.length);

  function visitProcessors(route: string[], share: number): void {
    for (const node of route) {
      const index = processorAt.get(node);
      if (index === undefined) continue;
      builder.visit(topology.arcCount + index, share * processors[index].processing);
    }
  }

  channels.forEach((channel, chain) => {
    const bits = meanLengthOf(model, channel);
    let emptyTrip = 0;
    for (const { route, share } of channel.routes) {
      for (const arc of topology.arcsOf(route)) {
        const { capacity, delay } = topology.link(arc);
        builder.visit(arc, (share * bits) / capacity);
        propagation[chain] += share * delay;
        emptyTrip += share * topology.emptyDelay(arc, bits);
      }
      if (processors.length > 0) visitProcessors(route, share);
    }
    const window = windowOf(channel);
    const rate = rateOf(channel);
    if (window < Infinity) builder.visit(firstSource + chain, 1 / rate);
    const ack = window < Infinity ? ackDelay(model, emptyTrip) : 0;
    builder.endChain(window, rate, propagation[chain] + ack);
  });
  return { model, topology, processors, problem: builder.build(), propagation };
}

/** The `fixed` estimate: links are alike both ways, so it is a mean packet's trip when idle. */
function ackDelay({ acks }: NetworkModel, emptyTrip: number): number {
  if (acks.mode === "instant") return 0;
  return acks.mode === "delay" ? (acks.delay ?? emptyTrip) : emptyTrip;
}

/** A route of n nodes has n - 1 arcs, at most n processors, and perhaps a source. */
function mostVisits({ channels }: NetworkModel): number {
  let visits = 0;
  for (const { routes } of channels) for (const { route } of routes) visits += 2 * route.length;
  return visits;
}
