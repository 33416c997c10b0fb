import type { Model } from "../model/model.js";
import type { NetworkResult } from "../model/results.js";
import { findMethod, solveProblem } from "./methods.js";
import { mapNetwork } from "./network/network-problem.js";
import { networkResult } from "./network/network-result.js";

export interface SolveOptions {
  /** A name from `listMethods()`; `auto` by default. */
  method?: string;
}

/** Solves a model analytically. The result's `method` names the one taken. */
export function solve(model: Model, options: SolveOptions = {}): NetworkResult {
  const method = findMethod(options.method ?? "auto");
  const network = mapNetwork(model);
  const { taken, solution } = solveProblem(network.problem, method);
  return networkResult(network, solution, taken);
}
