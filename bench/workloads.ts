import { readFileSync } from "node:fs";
import { applyOverrides, type NetworkModel, parseModel } from "../dist/index.js";

export interface Workload {
  name: string;
  model(): NetworkModel;
  /** Simulated seconds in one trial. */
  duration: number;
}

/** The packets and acks that both peers have built in. */
const AS_THE_PEERS = {
  packets: "exponential",
  "packets.mean": 240,
  acks: "standalone",
  "acks.length": 24,
};

function example(name: string): NetworkModel {
  const text = readFileSync(new URL(`../models/${name}.yaml`, import.meta.url), "utf8");
  return applyOverrides(parseModel(text), AS_THE_PEERS);
}

export const WORKLOADS: Workload[] = [
  { name: "twelve-nodes", model: () => example("twelve-nodes"), duration: 30_000 },
];
