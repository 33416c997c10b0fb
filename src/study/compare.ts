import { listMethods } from "../analytic/methods.js";
import { solve } from "../analytic/solve.js";
import { PacketloopError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import type { Result } from "../model/results.js";
import { chooseWord } from "../model/words.js";
import type { JobRunner } from "../simulation/jobs.js";
import { type SimulateOptions, simulate } from "../simulation/simulate.js";
import { errorsOf, type MethodErrors } from "./accuracy.js";
import { verdictOn } from "./verdict.js";

export interface CompareOptions extends SimulateOptions {
  /** The analytic methods to set beside the simulation; `open` and `auto` by default. */
  methods?: readonly string[];
}

export interface Comparison {
  format: 1;
  /** The simulation, then each method. */
  results: Result[];
  errors: MethodErrors[];
  /** One sentence, for people, on which model to trust here. */
  verdict: string;
}

const DEFAULT_METHODS = ["open", "auto"];

/** Simulates the model, solves it by each method, and measures how far the answers lie apart. */
export async function compare(
  model: Model,
  { methods = DEFAULT_METHODS, ...options }: CompareOptions = {},
  runner?: JobRunner,
): Promise<Comparison> {
  // Solving comes first, so that a refusal does not wait for the simulation.
  const solutions = solveByEach(model, analyticMethods(methods));
  const simulation = await simulate(model, options, runner);
  const errors = solutions.map((solution) => errorsOf(solution, simulation));
  return {
    format: 1,
    results: [simulation, ...solutions],
    errors,
    verdict: verdictOn(errors, simulation),
  };
}

function analyticMethods(methods: readonly string[]): string[] {
  const known = [...listMethods().map(({ name }) => name), "simulation"];
  const chosen = new Set(
    Array.isArray(methods) ? methods.map((m) => chooseWord(m, known, "method")) : [],
  );
  chosen.delete("simulation");
  if (chosen.size > 0) return [...chosen];
  throw new PacketloopError(
    "methods must list at least one analytic method to set beside the simulation, such as open or auto",
  );
}

/** `auto` may take a method that is also asked for by name; it is shown once. */
function solveByEach(model: Model, methods: string[]): Result[] {
  const solutions = methods.map((method) => solve(model, { method }));
  return [...new Map(solutions.map((solution) => [solution.method, solution])).values()];
}
