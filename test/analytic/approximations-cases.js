import fc from "fast-check";
import { expect } from "vitest";
import { findMethod, solveProblem } from "../../src/analytic/methods.js";
import { DELAY, QUEUE } from "../../src/analytic/problem.js";
import { ProblemBuilder } from "../../src/analytic/problem-builder.js";
import { expectClose } from "./networks.js";

export const DELAY_STATION = "delay";

/** A station is its speedups, or DELAY_STATION. */
export function problemOf(stations, chains) {
  const kinds = Uint8Array.from(stations, (rates) => (rates === DELAY_STATION ? DELAY : QUEUE));
  const speedups = new Map(
    [...stations.entries()].filter(([at, rates]) => kinds[at] === QUEUE && rates.length > 1),
  );
  const builder = new ProblemBuilder(chains.length, chains.length * kinds.length, kinds, speedups);
  for (const { demands, population = Infinity, rate = Infinity, think = 0 } of chains) {
    for (const [station, demand] of demands.entries()) builder.visit(station, demand);
    builder.endChain(population, rate, think);
  }
  return builder.build();
}

export const servers = (count) => Array.from({ length: count }, (_, i) => i + 1);
export const singles = (count) => Array.from({ length: count }, () => servers(1));
export const run = (problem, method) => solveProblem(problem, findMethod(method)).solution;

const time = fc.integer({ min: 1, max: 100 }).map((n) => n / 100);
const sometimes = fc.oneof(fc.constant(0), time);
const fourOf = (item) => fc.array(item, { minLength: 4, maxLength: 4 });

export const stationsOf = (...others) =>
  fourOf(fc.constantFrom([1], [1], [1], DELAY_STATION, ...others));

export function chainsOf(mostChains, mostCustomers) {
  const chain = fc.record({
    demands: fourOf(sometimes).filter((demands) => demands.some(Boolean)),
    population: fc.integer({ min: 0, max: mostCustomers }),
    think: sometimes,
  });
  return fc.array(chain, { minLength: 1, maxLength: mostChains });
}

export function responseTimeOf({ firstVisit }, { residence }, chain) {
  return residence.subarray(firstVisit[chain], firstVisit[chain + 1]).reduce((a, b) => a + b, 0);
}

export function expectLittlesLaw(problem, solution) {
  expect(solution.residence.every((time) => time >= 0 && time < Infinity)).toBe(true);
  problem.population.forEach((customers, chain) => {
    const cycle = problem.thinkTime[chain] + responseTimeOf(problem, solution, chain);
    expectClose(solution.throughput[chain] * cycle, customers);
  });
}
