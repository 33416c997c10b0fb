import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../src/analytic/solve.js";
import {
  chainsOf,
  expectLittlesLaw,
  problemOf,
  responseTimeOf,
  run,
  servers,
  singles,
  stationsOf,
} from "./approximations-cases.js";
import { example, expectClose } from "./networks.js";

const rangeOf = ({ bounds }, key, chain = 0) => bounds[key].map((end) => end[chain]);

function expectWithin(value, [low, high]) {
  expect(value).toBeGreaterThanOrEqual(low * (1 - 1e-9));
  expect(value).toBeLessThanOrEqual(high * (1 + 1e-9));
}

test("Bolch's asymptotic bounds", () => {
  const [chain] = solve(example("bolch-bounds"), { method: "asymptotic-bounds" }).chains;
  expectClose(chain.throughput, 1 / 9.2);
  expectClose(chain.responseTime, 64);
});

test("Bolch's balanced bounds, whose upper end is past the bottleneck's capacity", () => {
  const { chains, warnings } = solve(example("bolch-bounds"), { method: "balanced-bounds" });
  expect(chains[0].throughputBounds.map((end) => end.toFixed(5))).toEqual(["0.07496", "0.12684"]);
  // The first is printed as 37.70.
  expect(chains[0].responseTimeBounds.map((end) => end.toFixed(2))).toEqual(["37.68", "146.79"]);
  expect(warnings.join()).toMatch(/past 100%/);
});

test("balanced bounds of type A", () => {
  const solution = run(
    problemOf(singles(2), [{ demands: [1, 3], population: 5 }]),
    "balanced-bounds",
  );
  expect(rangeOf(solution, "responseTime")).toEqual([4 + 4 * 2, 4 + 4 * 3]);
});

test.each([
  ["asymptotic-bounds", 4],
  ["balanced-bounds", 4 / (1 - 0.25 * 2)],
])("%s of type C", (method, least) => {
  const open = (rate) => run(problemOf(singles(2), [{ demands: [1, 3], rate }]), method);
  expect(rangeOf(open(0.25), "throughput")).toEqual([0.25, 0.25]);
  expect(rangeOf(open(0.25), "responseTime")).toEqual([least, 4 / (1 - 0.25 * 3)]);
  expectClose(open(2).throughput[0], 1 / 3);
  expect(rangeOf(open(2), "responseTime")).toEqual([Infinity, Infinity]);
  expect([...open(2).residence]).toEqual([1, Infinity]);
});

test.each([
  ["asymptotic-bounds", stationsOf(servers(3), [1, 3, 7], [2, 0.5]), chainsOf(3, 5)],
  ["balanced-bounds", stationsOf(), chainsOf(1, 60)],
  ["proportional-bounds", stationsOf(), chainsOf(1, 60)],
])("%s bracket the exact solution, and report their optimistic end", (method, ...models) => {
  fc.assert(
    fc.property(...models, (stations, chains) => {
      const problem = problemOf(stations, chains);
      const [solution, exact] = [run(problem, method), run(problem, "exact")];
      expectLittlesLaw(problem, solution);
      expect(solution.throughput).toEqual(solution.bounds.throughput[1]);
      for (const chain of chains.keys()) {
        expectWithin(exact.throughput[chain], rangeOf(solution, "throughput", chain));
        expectWithin(
          responseTimeOf(problem, exact, chain),
          rangeOf(solution, "responseTime", chain),
        );
      }
    }),
    { numRuns: 500 },
  );
});

test("proportional bounds lie within balanced ones, and their upper end is PAM's", () => {
  fc.assert(
    fc.property(stationsOf(), chainsOf(1, 5000), (stations, chains) => {
      const problem = problemOf(stations, chains);
      const [low, high] = rangeOf(run(problem, "proportional-bounds"), "throughput");
      for (const end of [low, high])
        expectWithin(end, rangeOf(run(problem, "balanced-bounds"), "throughput"));
      expectClose(high, run(problem, "pam-improved").throughput[0]);
    }),
  );
});

test("each says what it cannot bound", () => {
  const [closed, open] = [
    { demands: [1], population: 2 },
    { demands: [1], rate: 0.5 },
  ];
  const refusal = (method, station, ...chains) =>
    expect(() => run(problemOf([station], chains), method));
  refusal("balanced-bounds", [1], closed, closed).toThrow(/single chain only/);
  refusal("balanced-bounds", [1, 2], closed).toThrow(/load-dependent/);
  refusal("proportional-bounds", [1], open).toThrow(/closed chain only/);
  refusal("asymptotic-bounds", [1], closed, open).toThrow(/open and closed/);
});

test("an overload by the optimistic bounds is warned of once", () => {
  const { warnings } = solve(example("twelve-nodes"), { method: "asymptotic-bounds" });
  expect(warnings).toEqual([expect.stringMatching(/optimistic bounds, which load link/)]);
});
