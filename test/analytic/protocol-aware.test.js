import { describe, expect, test } from "vitest";
import { solve } from "../../src/analytic/solve.js";
import { applyOverrides } from "../../src/model/overrides.js";
import { simulate } from "../../src/simulation/simulate.js";
import { generate } from "../../src/study/generate.js";
import { example, expectClose, line } from "./networks.js";

const aware = (model) => solve(model, { method: "protocol-aware" });
const lengths = (distribution, more) => ({ packets: { distribution, mean: 1, ...more } });
const standalone = (length) => ({ acks: { mode: "standalone", length } });
const open = (route, rate, more) => ({ route, rate, window: "unlimited", ...more });
const greedy = (route, window) => ({ route, window, rate: "unlimited" });

describe("closed forms", () => {
  test.each([
    ["constant", {}, 1],
    ["exponential", {}, 2],
    ["lognormal", { cv: 2 }, 5],
  ])("Pollaczek-Khinchine for %s lengths", (shape, more, secondMoment) => {
    const { total } = aware(line([10], [open("ab", 3), open("ab", 5)], lengths(shape, more)));
    expectClose(total.delay, 0.1 + (8 * 0.01 * secondMoment) / (2 * 0.2));
  });

  test("unequal lengths on a link all wait alike", () => {
    const long = { packets: { distribution: "constant", mean: 4 } };
    const { channels, warnings } = aware(line([10], [open("ab", 2), open("ab", 1, long)]));
    const wait = (2 * 0.02 + 0.16) / (2 * 0.4);
    expectClose(channels[0].delay, 0.1 + wait);
    expectClose(channels[1].delay, 0.4 + wait);
    expect(warnings).toEqual([]);
  });

  test("constant lengths wait nothing after the bottleneck", () => {
    const { total } = aware(line([10, 10, 20], [open("abcd", 5)], lengths("constant")));
    expectClose(total.delay, 0.25 + 0.05, 1e-6);
  });

  test.each([0, 0.2])("a lone permit with acks of %s bits never waits", (ack) => {
    const rest = { delay: 0.05, ...lengths("hyper"), ...standalone(ack) };
    const { channels, links } = aware(line([10, 5], [{ route: "abc", window: 1, rate: 2 }], rest));
    const throughput = 1 / (0.5 + 0.3 * (1 + ack) + 0.2);
    expectClose(channels[0].throughput, throughput, 1e-6);
    expectClose(channels[0].delay, 0.4, 1e-6);
    expect(links[1].utilization).toBeCloseTo((throughput * ack) / 10, 6);
  });

  test("a window among unwindowed traffic is exact where product form holds", () => {
    const channels = [{ route: "abcd", window: 5, rate: 6 }, open("bc", 3)];
    const model = line([10, 8, 12], channels, { independence: true, delay: 0.02 });
    const [found, exact] = [aware(model), solve(model, { method: "exact" })];
    expectClose(found.channels[0].throughput, exact.channels[0].throughput, 1e-6);
    expectClose(found.channels[0].delay, exact.channels[0].delay, 1e-6);
    expectClose(found.channels[1].delay, exact.channels[1].delay, 1e-6);
  });

  test.each(["constant", "hyper"])("a link that never idles runs at its rate: %s", (shape) => {
    expectClose(aware(line([10], [greedy("ab", 3)], lengths(shape))).total.throughput, 10, 1e-6);
  });

  test("a long round trip carries a window each time round", () => {
    const { total } = aware(line([1e6], [greedy("ab", 40)], { delay: 1, ...standalone(0.1) }));
    expectClose(total.throughput, 20, 1e-4);
  });

  test.each(["constant", "hyper"])("a huge window fills the bottleneck: %s", (shape) => {
    const rest = { delay: 0.1, ...lengths(shape), ...standalone(0.1) };
    const result = aware(line([20, 10, 40], [greedy("abcd", 50_000)], rest));
    expect(result.converged).toBe(true);
    expectClose(result.total.throughput, 10, 1e-3);
  });

  test("a source that waits delivers its rate", () => {
    const channel = { route: "abc", window: 4, rate: 4, whenBlocked: "wait" };
    const [result] = aware(line([10, 10], [channel], standalone(0.1))).channels;
    expectClose(result.throughput, 4, 1e-5);
    expect(result.sourceWait).toBeGreaterThan(0);
  });
});

test.each([1, 2, 3, 4, 5, 6])("network %i keeps Little's law, and no link is past 1", (seed) => {
  const packets = seed % 2 ? "constant" : "hyper";
  const overrides = { packets, rate: "unlimited", window: 3 * seed };
  const model = applyOverrides(generate({ seed, nodes: 6, channels: 12 }), overrides);
  const { channels, links, converged } = aware(model);
  expect(converged).toBe(true);
  // With instant acks and endless data, every permit is always on its route.
  for (const { throughput, delay } of channels) expectClose(throughput * delay, 3 * seed, 1e-6);
  for (const { utilization } of links) expect(utilization).toBeLessThanOrEqual(1);
});

describe("against simulation", () => {
  const eight = (overrides) => applyOverrides(example("eight-nodes"), overrides);
  const routes = ["abc", "ac"].map((route) => ({ route: [...route], share: 0.5 }));
  const triangle = ["ab", "bc", "ac"].map((ends) => ({ between: [...ends], capacity: 10 }));
  const twoWays = [{ routes, window: 4, rate: 12 }, greedy("cb", 2)];

  test.each([
    ["hyper", eight({ rate: 6, packets: "hyper" })],
    ["burst2", eight({ packets: "burst2" })],
    ["piggyback", eight({ acks: "piggyback" })],
    ["processors", { ...eight({}), nodes: [{ name: "2", processing: 0.02 }] }],
    ["link protocol", { ...eight({}), linkProtocol: { window: 8, header: 50, bitErrorRate: 0 } }],
    ["two routes", line([], twoWays, { links: triangle, ...standalone(0.1) })],
  ])("%s: within 8 percent on average and 18 at worst", async (_, model) => {
    const truth = await simulate(model, { seed: 1, precision: 0.05 });
    const { channels } = aware(model);
    for (const key of ["throughput", "delay"]) {
      const errors = channels.map((c, i) => Math.abs(c[key] / truth.channels[i][key] - 1));
      expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.08);
      expect(Math.max(...errors)).toBeLessThan(0.18);
    }
  });
});

describe("what it cannot give", () => {
  test("a saturated link stops the window whose acks need it", () => {
    const { channels, warnings } = aware(
      line([10], [open("ab", 12), greedy("ba", 2)], standalone(1)),
    );
    expect(channels[0]).toMatchObject({ throughput: 10, delay: null });
    expect(channels[1]).toMatchObject({ throughput: 0, delay: 0.1 });
    expect(warnings).toEqual([expect.stringMatching(/a→b is saturated/)]);
  });

  test("infinite variance is refused", () => {
    const model = line([10], [greedy("ab", 2)], lengths("pareto", { shape: 1.5 }));
    expect(() => aware(model)).toThrow(/infinite variance.*use the method/);
  });

  test("a queueing model is sent to another method", () => {
    expect(() => aware(example("terminals"))).toThrow(/for networks.*use the method \w/);
  });

  test("too many pairs of channels on a run are dropped with a warning", () => {
    const crowd = Array.from({ length: 1500 }, () => open("abc", 1e-3));
    expect(aware(line([10, 10], crowd)).warnings).toEqual([expect.stringMatching(/trail/)]);
  });
});
