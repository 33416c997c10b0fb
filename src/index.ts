/** The library's public face. Whatever is exported here must work for ever; docs/library.md lists it. */
export { listMethods } from "./analytic/methods.js";
export { type SolveOptions, solve } from "./analytic/solve.js";
export { formatModel } from "./formats/format-model.js";
export { parseModel, parseModels } from "./formats/parse-model.js";
export { PacketloopError, type Problem } from "./model/errors.js";
export type { Model, ResultOf } from "./model/model.js";
export type { NetworkModel } from "./model/network.js";
export { applyOverrides, type Overrides } from "./model/overrides.js";
export type { QueueingModel } from "./model/queueing.js";
export type { NetworkResult, QueueingResult, Result } from "./model/results.js";
export { type SimulateOptions, simulate } from "./simulation/simulate.js";
export { type CompareOptions, type Comparison, compare } from "./study/compare.js";
export type { Explanation } from "./study/explain.js";
export { type GenerateOptions, generate } from "./study/generate.js";
export { type Rerouting, rerouteAll } from "./study/route/reroute-all.js";
export { type RouteOptions, type RouteResult, route } from "./study/route/route.js";
export { type Sweep, type SweepOptions, sweep } from "./study/sweep.js";
export { type WindowOptions, type WindowSizing, windows } from "./study/windows.js";
