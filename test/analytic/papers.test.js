import { describe, expect, test } from "vitest";
import { solve } from "../../src/analytic/solve.js";
import { example } from "./networks.js";

// Hsieh and Lam (1988), Table 3: exact, PAM_BASIC, PAM_IMPROVED.
const TABLE_3 = [
  [3.0946, 3.021, 3.021],
  [3.0995, 3.069, 3.069],
  [1.3954, 1.764, 1.437],
  [1.8674, 1.923, 1.923],
  [2.7153, 2.784, 2.784],
  [3.0215, 2.974, 2.974],
  [1.0678, 1.307, 1.065],
  [2.0149, 2.07, 2.07],
  [3.0655, 2.989, 2.989],
  [2.2768, 2.148, 2.148],
  [3.2901, 3.258, 3.258],
  [3.1181, 3.058, 3.058],
  [1.6333, 1.607, 1.607],
  [1.3055, 1.63, 1.327],
  [3.0215, 2.974, 2.974],
  [2.197, 2.254, 2.254],
  [3.3054, 3.279, 3.279],
  [1.1794, 1.431, 1.166],
  [3.3054, 3.279, 3.279],
  [1.8674, 1.923, 1.923],
];

describe("twelve nodes", () => {
  const model = example("twelve-nodes");

  // The printed PAM_IMPROVED column is off by up to 0.002 in the chains that it scales.
  test.each([
    ["tree-convolution", 0, 0.00005],
    ["pam-basic", 1, 0.0005],
    ["pam-improved", 2, 0.002],
  ])("%s gives its column of Table 3", (method, column, tolerance) => {
    const { channels } = solve(model, { method });
    TABLE_3.forEach((row, i) => {
      expect(Math.abs(channels[i].throughput - row[column])).toBeLessThanOrEqual(tolerance);
    });
  });

  test("auto is exact, and gives the published utilizations", () => {
    const { method, total, links, warnings } = solve(model);
    const used = links.map((link) => link.utilization).filter(Boolean);
    expect([method, warnings]).toEqual(["tree-convolution", []]);
    expect(total.throughput).toBeCloseTo(47.8417, 4);
    expect(Math.max(...used)).toBeCloseTo(0.99, 3);
    expect(used.reduce((a, b) => a + b) / used.length).toBeCloseTo(0.398, 3);
  });

  test("pam-basic owns up to overloading the bottleneck", () => {
    expect(solve(model, { method: "pam-basic" }).warnings[0]).toMatch(/3→10 past 100%/);
  });
});

test.each([
  ["exact", 106.9389],
  ["pam-basic", 107.5601],
  ["pam-improved", 106.9761],
])("twenty-one nodes by %s", (method, total) => {
  expect(solve(example("twenty-one-nodes"), { method }).total.throughput).toBeCloseTo(total, 4);
});
