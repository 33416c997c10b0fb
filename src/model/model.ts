import type { NetworkModel } from "./network.js";
import type { QueueingModel } from "./queueing.js";
import type { NetworkResult, QueueingResult } from "./results.js";

export type Model = NetworkModel | QueueingModel;

export type ResultOf<M extends Model> = M extends NetworkModel ? NetworkResult : QueueingResult;
