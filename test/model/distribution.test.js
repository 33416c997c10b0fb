import { expect, it } from "vitest";
import { componentsOf, meanOf, secondMomentOf, withMean } from "../../src/model/distribution.js";

const constant = (mean, weight) => ({ distribution: "constant", mean, weight });

// Each has the mean 10. The burst shapes' figures are those of Lam and Hsieh (1987).
it.each([
  [{ distribution: "exponential", mean: 10 }, 1],
  [{ distribution: "constant", mean: 10 }, 0],
  [{ distribution: "uniform", min: 0, max: 20 }, 1 / Math.sqrt(3)],
  [{ distribution: "erlang", mean: 10, stages: 4 }, 0.5],
  [{ distribution: "hyperexponential", mean: 10, cv: 3 }, 3],
  [{ distribution: "lognormal", mean: 10, cv: 2 }, 2],
  [{ distribution: "pareto", mean: 10, shape: 3 }, 1 / Math.sqrt(3)],
  [{ distribution: "hyper", mean: 10 }, 1.4],
  [{ distribution: "burst1", mean: 10 }, 0.771],
  [{ distribution: "burst2", mean: 10 }, 0.884],
  [
    { distribution: "imix", mean: 10 },
    Math.sqrt((12 * (7 * 40 ** 2 + 4 * 576 ** 2 + 1500 ** 2)) / 4084 ** 2 - 1),
  ],
  [{ distribution: "empirical", values: [0, 50], weights: [4, 1] }, 2],
  [{ distribution: "mixture", parts: [constant(5, 2), constant(15, 2)] }, 0.5],
])("%j has the cv %f at any scale", (original, cv) => {
  for (const [d, mean] of [
    [original, 10],
    [withMean(original, 3), 3],
  ]) {
    expect(meanOf(d)).toBeCloseTo(mean, 12);
    expect(componentsOf(d).reduce((sum, c) => sum + c.probability * c.mean, 0)).toBeCloseTo(
      mean,
      12,
    );
    expect(Math.sqrt(secondMomentOf(d) / mean ** 2 - 1)).toBeCloseTo(cv, 3);
  }
});

it("a pareto of shape 2 has no finite variance", () => {
  expect(secondMomentOf({ distribution: "pareto", mean: 1, shape: 2 })).toBe(Infinity);
});
