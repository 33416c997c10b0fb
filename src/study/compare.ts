import { listMethods } from "../analytic/methods.js";
import { type SolveOptions, solve } from "../analytic/solve.js";
import { PacketloopError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import type { Result } from "../model/results.js";
import { chooseWord } from "../model/words.js";
import type { JobRunner } from "../simulation/jobs.js";
import { type SimulateOptions, simulate } from "../simulation/simulate.js";
import { errorsOf, type MethodErrors } from "./accuracy.js";
import { stagesOf } from "./assumptions.js";
import { type Explanation, explain } from "./explain.js";
import { solvesClosedModel } from "./model-names.js";
import { verdictOn } from "./verdict.js";

export interface CompareOptions extends SimulateOptions, Pick<SolveOptions, "ackEstimate"> {
  /** The analytic methods to set beside the simulation; `open` and `auto` by default. */
  methods?: readonly string[];
  /** Split the closed model's gap among its assumptions, at the cost of a simulation for each. */
  explain?: boolean;
}

export interface Comparison {
  format: 1;
  /** The simulation, then each method. */
  results: Result[];
  errors: MethodErrors[];
  /** One sentence, for people, on which model to trust here. */
  verdict: string;
  explanation?: Explanation;
}

const DEFAULT_METHODS = ["open", "auto"];

/** Simulates the model, solves it by each method, and measures how far the answers lie apart. */
export async function compare(
  model: Model,
  { methods = DEFAULT_METHODS, explain: explains, ackEstimate, ...options }: CompareOptions = {},
  runner?: JobRunner,
): Promise<Comparison> {
  // Solving comes first, so that a refusal does not wait for the simulation.
  const names = analyticMethods(methods);
  const answers = names.map((method) => solve(model, { method, ackEstimate }));
  const closed = explains ? methodToExplain(names) : undefined;
  const stages = (closed ? stagesOf(model) : []).map((stage) => ({
    ...stage,
    solved:
      closed && stage.model === model
        ? answers[names.indexOf(closed)]
        : solve(stage.model, { method: closed, ackEstimate }),
  }));
  const networks = closed ? stages.map((stage) => stage.model) : [model];
  const simulations = await simulateEach(networks, options, runner);
  const simulation = simulations[simulations.length - 1];
  // `auto` may take a method that is also asked for by name; it is shown once.
  const solutions = [...new Map(answers.map((answer) => [answer.method, answer])).values()];
  const errors = solutions.map((solution) => errorsOf(solution, simulation));
  return {
    format: 1,
    results: [simulation, ...solutions],
    errors,
    verdict: verdictOn(errors, simulation),
    ...(closed && {
      explanation: explain(stages.map((stage, i) => ({ ...stage, simulated: simulations[i] }))),
    }),
  };
}

async function simulateEach(models: Model[], options: SimulateOptions, runner?: JobRunner) {
  const results: Result[] = [];
  const report = options.onProgress;
  const onProgress = report && ((part: number) => report((results.length + part) / models.length));
  for (const model of models)
    results.push(await simulate(model, { ...options, onProgress }, runner));
  return results;
}

function methodToExplain(methods: string[]): string {
  const method = methods.find((m) => m === "auto" || m === "exact" || solvesClosedModel(m));
  if (method) return method;
  throw new PacketloopError(
    "only the closed model's gap can be explained; add auto to the methods",
  );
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
