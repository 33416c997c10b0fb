/** The one step that turns what the files say into a model that runs, and tells what it assumed. */
import type { NetworkModel, NetworkNode } from "../../model/network.js";
import { Topology } from "../../model/topology.js";
import { counted } from "../../model/words.js";
import { completeLinks } from "./complete-links.js";
import { completeTraffic } from "./complete-traffic.js";
import type { Draft, DraftChannel, DraftNode } from "./draft.js";
import { randomChannels, routed } from "./flows.js";
import type { Settings } from "./options.js";
import { pruned } from "./prune.js";
import { rounded } from "./tidy.js";

const USUAL_PACKET_BYTES = 1000;
const USUAL_CHANNELS = 10;

export function complete(whole: Draft, settings: Settings, notes: string[]): NetworkModel {
  const draft = pruned(settings.channels ? { ...whole, channels: [] } : whole, notes);
  const links = completeLinks(draft, settings.capacity, notes);
  const topology = new Topology(links);
  if (settings.channels && whole.channels.length > 0)
    notes.push(`Left out ${counted(whole.channels.length, "demand")}, as --channels is given.`);
  const channels = channelsOf(draft, topology, settings, notes);
  const mean = settings.packets ?? 8 * USUAL_PACKET_BYTES;
  const unrouted = channels.filter(({ route }) => !route).length;
  if (unrouted > 0) notes.push(`Put ${counted(unrouted, "channel")} on the route of least delay.`);
  const usesDefault = !settings.packets && channels.some(({ packetLength }) => !packetLength);
  const size = usesDefault ? ` with a mean of ${USUAL_PACKET_BYTES} B (--packets)` : "";
  notes.push(
    `Arrivals are Poisson, packet lengths are exponential${size}, and acks take time but no capacity.`,
  );
  return {
    kind: "network",
    name: draft.name,
    packets: { distribution: "exponential", mean },
    independence: false,
    acks: { mode: "delay" },
    nodes: draft.nodes.flatMap(drawnNode),
    links,
    channels: completeTraffic(routed(channels, topology, mean), topology, settings, notes),
  };
}

function channelsOf(
  draft: Draft,
  { names }: Topology,
  { channels, seed }: Settings,
  notes: string[],
): DraftChannel[] {
  if (draft.channels.length > 0) {
    if (seed !== undefined) notes.push("--seed is not used, as the channels are not random.");
    return draft.channels;
  }
  const count = channels ?? Math.min(USUAL_CHANNELS, names.length);
  const mend = channels ? "" : ", as no demands are given; --channels sets their number";
  notes.push(
    `Drew ${counted(count, "channel")} between random nodes with --seed ${seed ?? 1}${mend}.`,
  );
  return randomChannels(names, count, seed ?? 1);
}

function drawnNode({ name, position }: DraftNode): NetworkNode[] {
  return position ? [{ name, x: rounded(position.x, 6), y: rounded(position.y, 6) }] : [];
}
