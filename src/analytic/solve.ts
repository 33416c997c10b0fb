import type { Model } from "../model/model.js";
import type { NetworkResult } from "../model/results.js";
import { chooseWord } from "../model/words.js";
import { findMethod } from "./methods.js";
import { mapNetwork } from "./network/network-problem.js";
import { networkResult } from "./network/network-result.js";
import { settle } from "./network/settle.js";

export interface SolveOptions {
  /** A name from `listMethods()`; `auto` by default. */
  method?: string;
  /** How long standalone and piggybacked acks take; `fixed` by default. */
  ackEstimate?: "fixed" | "iterative";
}

/** Solves a model analytically. The result's `method` names the one taken. */
export function solve(model: Model, options: SolveOptions = {}): NetworkResult {
  const method = findMethod(options.method ?? "auto");
  const estimate = chooseWord(
    options.ackEstimate ?? "fixed",
    ["fixed", "iterative"],
    "ack estimate",
  );
  const network = mapNetwork(model, estimate === "iterative");
  const { taken, solution } = settle(network, method);
  return networkResult(network, solution, taken);
}
