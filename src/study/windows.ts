import { autoWithin, findMethod } from "../analytic/methods.js";
import { mapNetwork } from "../analytic/network/network-problem.js";
import { networkResult } from "../analytic/network/network-result.js";
import { fallsBehind, waits } from "../analytic/network/waiting-sources.js";
import {
  acksInFlight,
  attainableThroughputs,
  mostPowerfulWindows,
} from "../analytic/network/window-figures.js";
import { type SolveOptions, solveNetwork } from "../analytic/solve.js";
import { checkArguments } from "../model/arguments.js";
import { locatingErrors, PacketloopError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Model } from "../model/model.js";
import { type NetworkModel, rateOf, windowOf } from "../model/network.js";
import type { Figure } from "../model/results.js";
import { parsePositive } from "../model/units.js";
import { chooseWord, named } from "../model/words.js";

export interface WindowOptions extends SolveOptions {
  /** Of each channel's attainable throughput; 0.9 by default. */
  share?: number;
  /** Which windows go into the improved model; `share` by default. */
  objective?: "share" | "power";
}

export interface Flow {
  throughput: number;
  delay: Figure;
}

/** What a channel gets when every channel has its window of the same kind. */
interface WindowChoice extends Flow {
  window: number | "unlimited";
  /** The part of the window that is, on average, acks on their way back. */
  acksInFlight: number;
}

type Choices<T> = Record<"given" | "share" | "power", T>;

export interface WindowSizing {
  format: 1;
  method: string;
  warnings: string[];
  share: number;
  objective: "share" | "power";
  total: Choices<Flow>;
  channels: ({ name: string; attainable: number } & Choices<WindowChoice>)[];
  /** The network with the objective's windows. */
  model: NetworkModel;
}

/** Sizing solves the model again and again, so `auto` keeps to quicker methods than usual. */
const CHEAP_STEPS = 1e7;
/** The cap on rounds times channels. */
const MOST_CHANNEL_ROUNDS = 4e6;
const MOST_ROUNDS = 1000;
const MOST_POWER_ROUNDS = 30;

type Solver = (model: NetworkModel, windows: number[]) => ReturnType<typeof solveNetwork>;

/** Finds each channel's smallest sufficient window, and its most powerful one. */
export function windows(model: Model, options: WindowOptions = {}): WindowSizing {
  checkArguments(model, options);
  if (model.kind !== "network") {
    throw new PacketloopError(
      "a queueing model has no windows to size; sweep a chain's population instead",
    );
  }
  if (model.channels.every(({ window }) => window === "unlimited")) {
    throw new PacketloopError(
      "this network has no windows to size; give its channels any window to start from",
    );
  }
  const share = locatingErrors({ key: "share" }, () => parseShare(options.share ?? 0.9));
  const objective = chooseWord(
    options.objective ?? "share",
    ["share", "power"] as const,
    "objective",
  );
  const solver = solverFor(options);
  const given = model.channels.map(windowOf);
  const sufficient = sufficientWindows(model, share, solver);
  const found = {
    given,
    share: sufficient.windows,
    power: powerfulWindows(model, sufficient.windows, solver),
  };
  const describe = (key: keyof typeof found) => outcomeOf(solver(model, found[key]), found[key]);
  const all = { given: describe("given"), share: describe("share"), power: describe("power") };
  const each = <T>(part: (outcome: typeof all.given) => T): Choices<T> => ({
    given: part(all.given),
    share: part(all.share),
    power: part(all.power),
  });
  return {
    format: 1,
    method: all[objective].method,
    warnings: [...sufficient.warnings, ...all[objective].warnings],
    share,
    objective,
    total: each(({ total }) => total),
    channels: model.channels.map((channel, k) => ({
      name: channel.name,
      attainable: Math.min(rateOf(channel), sufficient.attainable[k]),
      ...each(({ channels }) => channels[k]),
    })),
    model: withWindows(model, found[objective]),
  };
}

function parseShare(value: unknown): number {
  const share = parsePositive(value, "fraction");
  if (share < 1) return share;
  throw new PacketloopError(
    "must be below 100%, which no finite window reaches; write such as 90%",
  );
}

function solverFor(options: SolveOptions): Solver {
  const asked = findMethod(options.method ?? "auto");
  if (asked.kind === "open" || asked.kind === "bounds") {
    throw new PacketloopError(
      `${asked.name} cannot size windows; use auto or another closed method`,
    );
  }
  const method = asked.name === "auto" ? autoWithin(CHEAP_STEPS) : asked;
  return (model, sizes) => solveNetwork(withWindows(model, sizes), method, options);
}

function asWindow(size: number): number | "unlimited" {
  return size < Infinity ? size : "unlimited";
}

function withWindows(model: NetworkModel, sizes: number[]): NetworkModel {
  return {
    ...model,
    channels: model.channels.map((c, k) => ({ ...c, window: asWindow(sizes[k]) })),
  };
}

function outcomeOf({ network, solution, taken }: ReturnType<Solver>, sizes: number[]) {
  const result = networkResult(network, solution, taken);
  const acks = acksInFlight(network, solution);
  const channels = result.channels.map(({ throughput, delay }, k) => ({
    window: asWindow(sizes[k]),
    throughput,
    delay,
    acksInFlight: acks[k],
  }));
  return { ...result, channels };
}

/**
 * A source whose packets wait must get all of its rate, so the share becomes its headroom: it is
 * sized for its rate over the share, or for that share of the room it has, if that is less.
 */
function withHeadroom(model: NetworkModel, share: number) {
  const withRates = (rateFor: (rate: number, k: number) => number): NetworkModel => ({
    ...model,
    channels: model.channels.map((c, k) => (waits(c) ? { ...c, rate: rateFor(rateOf(c), k) } : c)),
  });
  const room = attainableThroughputs(mapNetwork(withRates((rate) => rate / share ** 2)));
  const goal = (rate: number, k: number) =>
    room[k] === 0 ? rate : Math.max(share * room[k], rate < room[k] ? rate : 0);
  return { model: withRates(goal), room };
}

/**
 * All windows grow together from 1. Throughput grows no faster than the window, and another's
 * growth only hinders, so scaling a window by its shortfall does not pass the smallest that does.
 */
function sufficientWindows(given: NetworkModel, share: number, solver: Solver) {
  const { model, room } = withHeadroom(given, share);
  const sizes = model.channels.map(({ window }): number => (window === "unlimited" ? Infinity : 1));
  let solved = solver(model, sizes);
  const isWaiting = model.channels.map(waits);
  const fair = attainableThroughputs(mapNetwork(model));
  const attainable = fair.map((rate, k) => (isWaiting[k] ? room[k] : rate));
  for (let round = 1; ; round++) {
    const { network, solution } = solved;
    const shortfall = (k: number) =>
      ((isWaiting[k] ? 1 : share) * fair[k]) / solution.throughput[k];
    const isShort = (k: number) =>
      shortfall(k) > 1 + 1e-9 && (!isWaiting[k] || fallsBehind(network.problem, solution, k));
    const short = [...sizes.keys()].filter((k) => sizes[k] < Infinity && isShort(k));
    const isSpent = round >= Math.min(MOST_ROUNDS, MOST_CHANNEL_ROUNDS / sizes.length);
    if (isSpent || short.every((k) => sizes[k] === LIMITS.window)) {
      const names = short.map((k) => model.channels[k].name);
      const warning = `the search ended with ${named("channel", names)} still short of the share; ask for a smaller one`;
      return { windows: sizes, attainable, warnings: short.length > 0 ? [warning] : [] };
    }
    for (const k of short) {
      const scaled = Math.floor(sizes[k] * shortfall(k));
      sizes[k] = Math.min(LIMITS.window, Math.max(sizes[k] + 1, scaled));
    }
    solved = solver(model, sizes);
  }
}

/** Each round moves every window halfway to its best, so that neighbours do not overshoot together. */
function powerfulWindows(model: NetworkModel, sufficient: number[], solver: Solver): number[] {
  const sizes = [...sufficient];
  for (let round = 0, isMoving = true; isMoving && round < MOST_POWER_ROUNDS; round++) {
    const { network, solution } = solver(model, sizes);
    isMoving = false;
    mostPowerfulWindows(network, solution).forEach((best, k) => {
      // Whole numbers can chase each other for ever; in the end only the smaller is taken.
      const mayGrow = round < MOST_POWER_ROUNDS / 2;
      if (best === sizes[k] || waits(model.channels[k]) || (best > sizes[k] && !mayGrow)) return;
      sizes[k] += Math.sign(best - sizes[k]) * Math.ceil(Math.abs(best - sizes[k]) / 2);
      isMoving = true;
    });
  }
  return sizes;
}
