import type { Distribution } from "../model/distribution.js";
import type { Model } from "../model/model.js";
import type { Channel, NetworkModel } from "../model/network.js";
import type { Dimension } from "../model/units.js";
import { compact, type Mapping } from "./plain-data.js";
import { FORMAT } from "./schema-parts.js";

/** How a quantity is written. */
export type Spelling = (value: number, dimension: Dimension) => number | string;

/** The model as plain JSON data, which `modelFromDocument` reads back exactly. */
export function toDocument(model: Model): Mapping {
  return networkDocument(model, (value) => value);
}

export function networkDocument(model: NetworkModel, spell: Spelling) {
  const spelt = (fields: object, dimensions: Record<string, Dimension>) =>
    speltFields(fields, dimensions, spell);
  const { name, acks, linkProtocol, nodes, links, channels } = model;
  return compact({
    format: FORMAT,
    name,
    packets: distributionDocument(model.packets, "size", spell),
    independence: model.independence || undefined,
    acks: spelt(acks, { length: "size", delay: "time", timeout: "time" }),
    linkProtocol:
      linkProtocol && spelt(linkProtocol, { header: "size", ackLength: "size", timeout: "time" }),
    nodes: nodes.length > 0 ? nodes.map((node) => spelt(node, { processing: "time" })) : undefined,
    links: links.map(({ between, capacity, delay }) =>
      spelt(
        { between: [...between], capacity, delay: delay || undefined },
        { capacity: "bitRate", delay: "time" },
      ),
    ),
    channels: channels.map((channel) => channelDocument(channel, spell)),
  });
}

function channelDocument(channel: Channel, spell: Spelling): Mapping {
  const { name, window, rate, arrivals, whenBlocked, packets } = channel;
  const routes = channel.routes.map(({ route, share }) => ({ route: [...route], share }));
  return compact({
    name,
    ...(routes.length === 1 && routes[0].share === 1 ? { route: routes[0].route } : { routes }),
    window,
    rate,
    arrivals: arrivals && distributionDocument(arrivals, "time", spell),
    whenBlocked: whenBlocked === "drop" ? undefined : whenBlocked,
    packets: packets && distributionDocument(packets, "size", spell),
  });
}

function distributionDocument(d: Distribution, dimension: Dimension, spell: Spelling): Mapping {
  const document = speltFields(d, { mean: dimension, min: dimension, max: dimension }, spell);
  if (d.distribution === "mixture") {
    document.parts = d.parts.map((part) => distributionDocument(part, dimension, spell));
  } else if (d.distribution === "empirical") {
    document.values = d.values.map((value) => spell(value, dimension));
    document.weights = [...d.weights];
  }
  return document;
}

function speltFields(
  fields: object,
  dimensions: Record<string, Dimension>,
  spell: Spelling,
): Mapping {
  const document: Mapping = {};
  for (const [key, value] of Object.entries(fields)) {
    if (value !== undefined)
      document[key] = key in dimensions ? spell(value, dimensions[key]) : value;
  }
  return document;
}
