import { PacketloopError } from "../model/errors.js";
import { chooseWord } from "../model/words.js";
import { planPamBasic } from "./approximate/pam-basic.js";
import { planPamImproved } from "./approximate/pam-improved.js";
import { planPamTwo } from "./approximate/pam-two.js";
import { planAuto, planCheapest } from "./choice.js";
import { planMva } from "./exact/mva.js";
import { planTreeConvolution } from "./exact/tree-convolution.js";
import { planMixed } from "./mixed.js";
import { planOpen } from "./open/open.js";
import { planOpenIdeal } from "./open/open-ideal.js";
import { isRefusal, MOST_STEPS, type Plan, type Planner, type Refusal } from "./plan.js";
import type { Solution, SparseProblem } from "./problem.js";

export interface MethodInfo {
  name: string;
  summary: string;
  kind: "choice" | "exact" | "approximate" | "open" | "bounds";
  solves: string;
}

export interface Method extends MethodInfo {
  /** Unless the kind is "open", this sees closed chains only: `planMixed` takes the others. */
  plan: Planner;
  /** Among the approximations that `auto` may take, 1 is the most accurate. */
  rank?: number;
}

const METHODS: readonly Method[] = [
  {
    name: "auto",
    summary: "exact when that is cheap, else the best approximation",
    kind: "choice",
    solves: "any network",
    plan: (problem, mostSteps) => planAuto(exactMethods(), rankedMethods(), problem, mostSteps),
  },
  {
    name: "exact",
    summary: "the exact method with the least predicted work",
    kind: "choice",
    solves: "whatever an exact method can hold",
    plan: (problem, mostSteps) => planCheapest(exactMethods(), problem, mostSteps),
  },
  {
    name: "mva",
    summary: "mean value analysis",
    kind: "exact",
    solves: "few channels, even with large windows",
    plan: planMva,
  },
  {
    name: "tree-convolution",
    summary: "convolution along a planned tree of links",
    kind: "exact",
    solves: "many channels, few on each link",
    plan: planTreeConvolution,
  },
  {
    name: "pam-basic",
    summary: "one MVA step from proportional queue lengths",
    kind: "approximate",
    solves: "any size; may overload a bottleneck",
    plan: planPamBasic,
  },
  {
    name: "pam-improved",
    summary: "pam-basic, scaled so that no link is overloaded",
    kind: "approximate",
    solves: "any size",
    plan: planPamImproved,
    rank: 2,
  },
  {
    name: "pam-two",
    summary: "pam-improved with two MVA steps",
    kind: "approximate",
    solves: "up to thousands of channels a link",
    plan: planPamTwo,
    rank: 1,
  },
  {
    name: "open",
    summary: "Kleinrock's M/M/1 links, every packet admitted",
    kind: "open",
    solves: "any size; ignores windows",
    plan: planOpen,
  },
  {
    name: "open-ideal",
    summary: "open delays at the closed model's throughputs",
    kind: "open",
    solves: "any size",
    plan: (problem) => planOpenIdeal(problem, planWith(findMethod("auto"), problem)),
  },
];

function exactMethods(): Method[] {
  return METHODS.filter(({ kind }) => kind === "exact");
}

function rankedMethods(): Method[] {
  return METHODS.filter(({ rank }) => rank).sort((a, b) => Number(a.rank) - Number(b.rank));
}

export function listMethods(): MethodInfo[] {
  return METHODS.map(({ name, summary, kind, solves }) => ({ name, summary, kind, solves }));
}

export function findMethod(name: string): Method {
  const names = METHODS.map((method) => method.name);
  return METHODS[names.indexOf(chooseWord(name, names, "method"))];
}

function planWith({ kind, plan }: Method, problem: SparseProblem): Plan | Refusal {
  return kind === "open" ? plan(problem, MOST_STEPS) : planMixed(plan, problem, MOST_STEPS);
}

/** A refusal names the method that `auto` would take, so the advice is known to work. */
export function solveProblem(
  problem: SparseProblem,
  method: Method,
): { taken: string; solution: Solution; steps: number } {
  const plan = planWith(method, problem);
  if (!isRefusal(plan)) {
    return { taken: plan.chosen ?? method.name, solution: plan.run(), steps: plan.steps };
  }
  const other = planWith(findMethod("auto"), problem);
  const mend = isRefusal(other) ? "" : `; use the method ${other.chosen}`;
  throw new PacketloopError(`${method.name} cannot solve this model: ${plan.reason}${mend}`);
}
