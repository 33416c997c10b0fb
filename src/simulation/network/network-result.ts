import type {
  ChannelResult,
  FlowResult,
  LinkResult,
  NetworkResult,
  QueueResult,
  ResultHeader,
} from "../../model/results.js";
import { listOf, named } from "../../model/words.js";
import { type Histograms, percentilesOf, pooled } from "../analysis/histograms.js";
import { type Estimates, infinite } from "../analysis/tally.js";
import { endlessResendWarnings } from "./endless-resends.js";
import { findInstability, type Instability } from "./instability.js";
import * as Of from "./measures.js";
import type { CompiledNetwork } from "./network-simulator.js";

interface Findings extends CompiledNetwork {
  estimates: Estimates;
  histograms: Histograms;
  unstable: Instability;
}

export function networkResult(
  network: CompiledNetwork,
  { run, ...header }: ResultHeader,
  estimates: Estimates,
  histograms: Histograms,
): NetworkResult {
  const { model, topology, processors } = network.layout;
  const unstable = findInstability(network, estimates);
  const findings = { ...network, estimates, histograms, unstable };
  const channels = model.channels.map((_, index) => channelResult(findings, index));
  const nodes = processors.map(({ name }, i) => ({
    name,
    ...queueResult(findings, topology.arcCount + i),
  }));
  return {
    ...header,
    warnings: [
      ...endlessResendWarnings(findings.layout.model),
      ...instabilityWarnings(findings, channels),
      ...header.warnings,
    ],
    total: flowResult(findings, Of.TOTAL),
    channels,
    links: Array.from({ length: topology.arcCount }, (_, arc) => linkResult(findings, arc)),
    ...(nodes.length > 0 && { nodes }),
    run,
  };
}

function flowResult({ estimates, measures, histograms, unstable }: Findings, channel: number) {
  const isTotal = channel === Of.TOTAL;
  const throughput: Pick<FlowResult, "throughput" | "throughputCi"> = unstable.starved.has(channel)
    ? { throughput: 0, throughputCi: [0, 0] }
    : estimates.fields("throughput", measures.ofChannel(channel, Of.THROUGHPUT));
  const delay = measures.ofChannel(channel, Of.DELAY);
  const isInfinite = isTotal ? unstable.delayed.size > 0 : unstable.delayed.has(channel);
  if (isInfinite || !estimates.observed(delay)) {
    return { ...throughput, ...infinite("delay"), delayPercentiles: {} };
  }
  const delayPercentiles = isTotal
    ? percentilesOf(pooled(histograms), 0)
    : percentilesOf(histograms, channel);
  return { ...throughput, ...estimates.fields("delay", delay), delayPercentiles };
}

function channelResult(findings: Findings, channel: number): ChannelResult {
  const { estimates, measures, layout, unstable } = findings;
  const { name, whenBlocked, rate } = layout.model.channels[channel];
  const ratio = (statistic: number) => measures.ofChannel(channel, statistic);
  const result = {
    name,
    ...flowResult(findings, channel),
    ...estimates.fields("blocking", ratio(Of.BLOCKING), 1),
  };
  if (rate === "unlimited") return result;
  const isStarved = unstable.starved.has(channel);
  if (whenBlocked === "drop")
    return isStarved ? { ...result, blocking: 1, blockingCi: [1, 1] } : result;
  if (isStarved || estimates.keepsGrowing(ratio(Of.SOURCE_BACKLOG_RISE))) {
    return { ...result, ...infinite("sourceWait") };
  }
  return { ...result, ...estimates.fields("sourceWait", ratio(Of.SOURCE_WAIT)) };
}

function queueResult({ estimates, measures, unstable }: Findings, server: number): QueueResult {
  return {
    ...estimates.fields("utilization", measures.ofServer(server, Of.UTILIZATION), 1),
    ...(unstable.servers.has(server)
      ? infinite("queueLength")
      : estimates.fields("queueLength", measures.ofServer(server, Of.QUEUE_LENGTH))),
  };
}

function linkResult(findings: Findings, arc: number): LinkResult {
  const { estimates, measures, layout } = findings;
  const { topology, model } = layout;
  return {
    from: topology.from(arc),
    to: topology.to(arc),
    ...queueResult(findings, arc),
    ...(model.linkProtocol && {
      ...estimates.fields("goodput", measures.ofServer(arc, Of.GOODPUT)),
      ...estimates.fields("retransmissions", measures.ofServer(arc, Of.RETRANSMISSIONS)),
    }),
  };
}

function instabilityWarnings({ layout, unstable }: Findings, channels: ChannelResult[]): string[] {
  const warnings: string[] = [];
  const warnOf = (test: (c: ChannelResult, i: number) => boolean, say: (who: string) => string) => {
    const names = channels.filter(test).map(({ name }) => name);
    if (names.length > 0) warnings.push(say(named("channel", names)));
  };
  const places = listOf([...unstable.servers].map((server) => layout.describe(server)));
  warnOf(
    (_, i) => unstable.delayed.has(i),
    (who) =>
      `unstable: the queue at ${places} is overloaded and grows without bound, so delay is infinite for ${who}; lower the rates or give the channels windows`,
  );
  warnOf(
    (_, i) => unstable.starved.has(i),
    (who) =>
      `the permits of ${who} are stuck in that queue, so in the long run nothing gets through`,
  );
  warnOf(
    ({ sourceWait }) => sourceWait === null,
    (who) =>
      `unstable: the queue at the source of ${who} grows without bound, as packets arrive faster than the window lets them in`,
  );
  warnOf(
    ({ delay }, i) => delay === null && !unstable.delayed.has(i),
    (who) => `no packet of ${who} was delivered, so its delay is unknown; simulate for longer`,
  );
  return warnings;
}
