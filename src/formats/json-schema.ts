/** The JSON Schema for editors. `npm run schema` writes it to schema/model.schema.json. */
import * as z from "zod";
import { networkSchema } from "./document/network-schema.js";
import { queueingSchema } from "./document/queueing-schema.js";

/** What an editor shows for a key, wherever it stands. */
const DESCRIPTIONS: Record<string, string> = {
  packets:
    "The distribution of packet lengths, such as { distribution: exponential, mean: 1000 B }",
  independence: "Whether a packet's length is drawn anew at each hop",
  acks: "How a permit comes back: instant, delay, standalone or piggyback",
  linkProtocol: "Per-hop acks, bit errors and retransmission",
  defaults: "Values for every link or channel that gives none",
  processing: "The mean time at the node's FIFO processor",
  between: "The two nodes of a full-duplex link",
  capacity: "Of a link, its bit rate each way; of a station, the most customers present",
  route: "The nodes from source to destination",
  routes: "Several routes, each with its share of the packets",
  window: "The most packets or frames unacknowledged; for a channel also hops or unlimited",
  rate: "Arrivals a second; for a channel also a bit rate, or unlimited",
  arrivals: "The shape of the times between arrivals; Poisson by default",
  whenBlocked: "What a packet does when the window is shut: drop or wait",
  speedup: "The rate with 1, 2, ... customers; the last holds beyond",
  preparation: "The mean of a first phase that may run while the server is idle",
  population: "The number of customers in a closed chain",
  priority: "1 is served before 2",
  service: "For each station, the time of one visit: a mean or a distribution",
  visits: "For each station, the mean number of visits in a cycle; 1 by default",
  routing: "For each station, the probability of going on to each other one",
};

export function jsonSchema(): object {
  const schema = z.toJSONSchema(z.union([networkSchema, queueingSchema]), {
    io: "input",
    target: "draft-7",
    override: ({ jsonSchema: { properties = {} } }) => {
      for (const [key, description] of Object.entries(DESCRIPTIONS)) {
        const property = properties[key];
        if (typeof property === "object") properties[key] = { description, allOf: [property] };
      }
    },
  });
  return { title: "packetloop model", ...schema };
}
