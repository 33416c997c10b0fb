import { mean, sampleCorrelation } from "simple-statistics";
import { expect, test } from "vitest";
import { Streams } from "../../src/simulation/random/streams.js";
import { Sampler } from "../../src/simulation/random/variates.js";

function draws(seed, name, count, kind = "uniform") {
  const streams = new Streams(seed);
  const stream = streams.open(name);
  return Array.from({ length: count }, () => {
    streams[kind](stream);
    return streams.value;
  });
}

/** The Kolmogorov-Smirnov statistic times the root of the count; its 99.9% point is 1.95. */
function kolmogorov(values, cumulative) {
  const sorted = Float64Array.from(values).sort();
  const gap = sorted.reduce(
    (most, x, i) => Math.max(most, Math.abs(cumulative(x) - (i + 0.5) / sorted.length)),
    0,
  );
  return gap * Math.sqrt(sorted.length);
}

test("the ziggurat is exponential, in the body and in the tail", () => {
  const values = draws("1", "ziggurat", 1_000_000, "exponential");
  expect(kolmogorov(values, (x) => 1 - Math.exp(-x))).toBeLessThan(1.95);
  const expected = values.length * Math.exp(-8);
  const beyond = values.filter((x) => x > 8).length;
  expect(Math.abs(beyond - expected)).toBeLessThan(4 * Math.sqrt(expected));
});

test.each([
  [{ distribution: "uniform", min: 2, max: 6 }, (x) => (x - 2) / 4],
  [{ distribution: "erlang", mean: 2, stages: 2 }, (x) => 1 - Math.exp(-x) * (1 + x)],
  [{ distribution: "pareto", mean: 3, shape: 1.5 }, (x) => 1 - x ** -1.5],
])("%o has its distribution function", (distribution, cumulative) => {
  const streams = new Streams("1");
  const [sampler, stream] = [new Sampler(streams, distribution), streams.open("lengths")];
  const values = Array.from({ length: 50_000 }, () => {
    sampler.draw(stream);
    return streams.value;
  });
  expect(kolmogorov(values, cumulative)).toBeLessThan(1.95);
});

test.each([
  ["names", (i) => ["1/0", `arrivals/${i}`]],
  ["seeds", (i) => [`${i}/0`, "arrivals/1"]],
  ["replications", (i) => [`1/${i}`, "arrivals/1"]],
])("streams with neighbouring %s are uncorrelated", (_, streamOf) => {
  const length = 1000;
  const series = Array.from({ length: 1000 }, (_, i) => draws(...streamOf(i), length));
  // Without correlation these scores are standard normal, so their squares average 1 ± 0.045.
  const scores = series.slice(1).map((s, i) => sampleCorrelation(s, series[i]) * Math.sqrt(length));
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4.5);
  expect(Math.abs(mean(scores.map((z) => z * z)) - 1)).toBeLessThan(0.18);
  const firsts = series.map(([first]) => first);
  expect(kolmogorov(firsts, (x) => x)).toBeLessThan(1.95);
  const lagOne = sampleCorrelation(firsts.slice(1), firsts.slice(0, -1));
  expect(Math.abs(lagOne) * Math.sqrt(firsts.length)).toBeLessThan(4);
});
