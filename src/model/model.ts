import type { NetworkModel } from "./network.js";

export type Model = NetworkModel;
