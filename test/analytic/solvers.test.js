import fc from "fast-check";
import { expect, test } from "vitest";
import { findMethod, solveProblem } from "../../src/analytic/methods.js";
import { DELAY, loadsOf, QUEUE } from "../../src/analytic/problem.js";
import { ProblemBuilder } from "../../src/analytic/problem-builder.js";
import { expectClose } from "./networks.js";

function problemOf(kinds, chains) {
  const size = chains.length * kinds.length;
  const builder = new ProblemBuilder(chains.length, size, Uint8Array.from(kinds));
  for (const { demands, population, rate = Infinity, think = 0 } of chains) {
    for (const [station, demand] of demands.entries()) builder.visit(station, demand);
    builder.endChain(population, rate, think);
  }
  return builder.build();
}

const run = (problem, method) => solveProblem(problem, findMethod(method)).solution;

const time = fc.integer({ min: 1, max: 100 }).map((n) => n / 100);
const sometimes = fc.oneof(fc.constant(0), time);
const fiveOf = (item) => fc.array(item, { minLength: 5, maxLength: 5 });
const kinds = fiveOf(fc.constantFrom(QUEUE, QUEUE, QUEUE, DELAY));
const chainsOf = (population) =>
  fc.array(
    fc.record({
      demands: fiveOf(sometimes).filter((demands) => demands.some(Boolean)),
      population,
      rate: time,
      think: sometimes,
    }),
    { minLength: 1, maxLength: 5, size: "max" },
  );
const closedChains = chainsOf(fc.integer({ min: 0, max: 4 }));
const mixedChains = chainsOf(fc.constantFrom(0, 1, 2, 3, 4, Infinity, Infinity));

function expectSame(actual, expected) {
  for (const key of ["throughput", "residence"]) {
    expected[key].forEach((value, i) => {
      if (value === Infinity) expect(actual[key][i]).toBe(Infinity);
      else expectClose(actual[key][i], value);
    });
  }
}

test("both convolutions equal MVA, with open chains and at any scale", () => {
  const scales = fc.constantFrom(1, 1e-40, 1e40);
  fc.assert(
    fc.property(kinds, mixedChains, scales, (kinds, chains, scale) => {
      const scaled = chains.map((chain) => ({
        ...chain,
        demands: chain.demands.map((demand) => demand * scale),
        think: chain.think * scale,
        rate: chain.rate / scale,
      }));
      const problem = problemOf(kinds, scaled);
      expectSame(run(problem, "tree-convolution"), run(problem, "mva"));
      expectSame(run(problem, "convolution"), run(problem, "mva"));
    }),
    { numRuns: 300 },
  );
});

test.each(["mva", "pam-improved", "pam-two"])("%s keeps Little's law and capacity", (method) => {
  fc.assert(
    fc.property(kinds, mixedChains, (kinds, chains) => {
      const problem = problemOf(kinds, chains);
      const { throughput, residence } = run(problem, method);
      chains.forEach(({ population, think }, k) => {
        const times = residence.subarray(problem.firstVisit[k], problem.firstVisit[k + 1]);
        const cycle = times.reduce((a, b) => a + b, think);
        if (population + cycle < Infinity) expectClose(throughput[k] * cycle, population);
      });
      const loads = loadsOf(problem, throughput).filter((_, at) => kinds[at] === QUEUE);
      expect(Math.max(...loads)).toBeLessThan(1 + 1e-9);
    }),
  );
});

test("pam-two is exact for two customers, since it takes two steps of MVA", () => {
  fc.assert(
    fc.property(kinds, closedChains, (kinds, chains) => {
      const populations = chains.length === 1 ? [2] : [1, 1];
      const two = chains.map((chain, k) => ({ ...chain, population: populations[k] ?? 0 }));
      const problem = problemOf(kinds, two);
      expectSame(run(problem, "pam-two"), run(problem, "mva"));
    }),
  );
});

test("an open chain is the limit of a large closed one behind its source", () => {
  const closed = { demands: [0.3, 0.2, 0], population: 3, think: 0.5 };
  const kinds = [QUEUE, QUEUE, QUEUE];
  const open = { demands: [0.4, 0.1, 0], population: Infinity, rate: 1 };
  const mixed = run(problemOf(kinds, [closed, open]), "mva");
  const large = run(problemOf(kinds, [closed, { demands: [0.4, 0.1, 1], population: 200 }]), "mva");
  expectSame(large, mixed);
});

test.each(["mva", "convolution", "tree-convolution"])(
  "%s takes 1,000 customers on equal queues",
  (method) => {
    const chains = [{ demands: [1e-6, 1e-6, 1e-6, 1e-6], population: 1000 }];
    const { throughput } = run(problemOf([QUEUE, QUEUE, QUEUE, QUEUE], chains), method);
    expectClose(throughput[0], 1000 / (1003 * 1e-6));
  },
);
