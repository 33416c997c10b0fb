import { describe, expect, test } from "vitest";
import { solve } from "../../src/analytic/solve.js";
import { modelFromDocument } from "../../src/formats/parse-model.js";
import { simulate } from "../../src/simulation/simulate.js";
import { distance, example, expectAgreement, oneLink } from "./helpers.js";

function distancesFromExact(simulated, exact) {
  const over = (part, keys) =>
    (simulated[part] ?? []).flatMap((row, i) =>
      keys.map((key) => distance(row, key, exact[part][i][key])),
    );
  return [
    ...over("channels", ["throughput", "delay", "blocking"]),
    ...over("links", ["utilization", "queueLength"]),
    ...over("nodes", ["utilization", "queueLength"]),
  ];
}

describe("with Kleinrock's independence the closed model is exact", () => {
  test("on the twelve-node network", async () => {
    const model = example("twelve-nodes", { independence: true });
    const distances = distancesFromExact(await simulate(model), solve(model, { method: "exact" }));
    expect(Math.max(...distances)).toBeLessThan(2);
    expect(distances.filter((d) => d > 1).length / distances.length).toBeLessThan(0.15);
  });

  test("with processors, two routes, propagation, delayed acks and an open channel", async () => {
    const model = modelFromDocument({
      packets: { mean: 1000 },
      independence: true,
      acks: { mode: "delay" },
      defaults: { capacity: 10_000, delay: 0.02 },
      nodes: [
        { name: "a", processing: 0.02 },
        { name: "c", processing: 0.04 },
      ],
      links: [{ between: ["a", "b"] }, { between: ["b", "c"] }, { between: ["a", "c"] }],
      channels: [
        {
          routes: [
            { route: ["a", "b", "c"], share: 0.7 },
            { route: ["a", "c"], share: 0.3 },
          ],
          window: 4,
          rate: 9,
        },
        { route: ["b", "c", "a"], window: 2, rate: "unlimited" },
        { route: ["a", "b"], window: "unlimited", rate: 2 },
      ],
    });
    const distances = distancesFromExact(await simulate(model), solve(model, { method: "exact" }));
    expect(Math.max(...distances)).toBeLessThan(2);
  });
});

test("with 24-bit standalone acks the twelve-node network gives what ns-3 does", async () => {
  const model = example("twelve-nodes", { acks: "standalone", "acks.length": 24 });
  const { total } = await simulate(model);
  // The reference has three digits, so its own rounding adds to the interval.
  expect(Math.abs(total.throughput - 43.4)).toBeLessThan(
    0.05 + total.throughputCi[1] - total.throughput,
  );
  expect(Math.abs(total.delay - 0.412)).toBeLessThan(0.0005 + total.delayCi[1] - total.delay);
});

// Each distribution has a mean of 1000 bits; beside it, its squared coefficient of variation.
test.each([
  [{ distribution: "exponential", mean: 1000 }, 1],
  [{ distribution: "exp", mean: 1000 }, 1],
  [{ distribution: "constant", mean: 1000 }, 0],
  [{ distribution: "uniform", min: 0, max: 2000 }, 1 / 3],
  [{ distribution: "erlang", mean: 1000, stages: 4 }, 1 / 4],
  [{ distribution: "hyperexponential", mean: 1000, cv: 2 }, 4],
  [{ distribution: "lognormal", mean: 1000, cv: 1.2 }, 1.44],
  [{ distribution: "pareto", mean: 1000, shape: 5 }, 1 / 15],
  [{ distribution: "hyper", mean: 1000 }, 1.96],
  [{ distribution: "burst1", mean: 1000 }, 0.81 * (0.6 + 0.4 / 3)],
  [{ distribution: "burst2", mean: 1000 }, 0.9025 * (0.8 + 0.2 / 3)],
  [{ distribution: "empirical", values: [500, 2500], weights: [3, 1] }, 0.75],
  [
    { distribution: "imix", mean: 1000 },
    (12 * (7 * 40 ** 2 + 4 * 576 ** 2 + 1500 ** 2)) / 4084 ** 2 - 1,
  ],
  [
    {
      distribution: "mixture",
      parts: [
        { weight: 1, distribution: "constant", mean: 500 },
        { weight: 1, distribution: "exponential", mean: 1500 },
      ],
    },
    (0.25 + 4.5) / 2 - 1,
  ],
])("one link with no window gives Pollaczek-Khinchine for %j", async (packets, squaredCv) => {
  const load = 0.6;
  const { channels, links } = await simulate(oneLink({ packets, channel: { rate: load } }));
  const delay = 1 + (load * (1 + squaredCv)) / (2 * (1 - load));
  expectAgreement(channels[0], "delay", delay);
  expectAgreement(links[0], "utilization", load);
  expectAgreement(links[0], "queueLength", load * delay);
});

describe("sources", () => {
  test("a window on one link is the M/M/1/K queue", async () => {
    const [channel] = (await simulate(oneLink({ channel: { rate: 2, window: 3 } }))).channels;
    expectAgreement(channel, "blocking", 8 / 15);
    expectAgreement(channel, "delay", 34 / 14);
  });

  test("periodic arrivals with no window are the D/M/1 queue", async () => {
    const model = oneLink({ channel: { rate: 0.5, arrivals: "constant" } });
    let root = 0.5;
    for (let i = 0; i < 100; i++) root = Math.exp(-2 * (1 - root));
    expectAgreement((await simulate(model)).channels[0], "delay", 1 / (1 - root));
  });

  test("periodic arrivals are dropped when the last packet outlasts the period", async () => {
    const model = oneLink({ channel: { rate: 1, window: 1, arrivals: "constant" } });
    expectAgreement((await simulate(model)).channels[0], "blocking", Math.exp(-1));
  });

  test("packets that wait for a window of 1 queue as in M/M/1, at the source", async () => {
    const model = oneLink({ channel: { rate: 0.5, window: 1, whenBlocked: "wait" } });
    const [channel] = (await simulate(model)).channels;
    expectAgreement(channel, "throughput", 0.5);
    expectAgreement(channel, "delay", 1);
    expectAgreement(channel, "sourceWait", 1);
    expect(channel.blocking).toBe(0);
  });
});

test("stop-and-wait with bit errors matches its closed form", async () => {
  const [frame, ack, propagation, timeout, errorRate] = [1.1, 0.2, 0.25, 2, 3e-4];
  const model = oneLink({
    packets: { distribution: "constant", mean: 1000 },
    link: { delay: propagation },
    channel: { rate: "unlimited", window: 3 },
    linkProtocol: { window: 1, header: 100, ackLength: 200, timeout, bitErrorRate: errorRate },
  });
  const failures = (1 - errorRate) ** -(1100 + 200) - 1;
  const cycle = failures * (frame + timeout) + frame + ack + 2 * propagation;
  const { channels, links } = await simulate(model, { precision: 0.005 });
  expectAgreement(channels[0], "throughput", 1 / cycle);
  expectAgreement(links[0], "goodput", 1000 / cycle);
  expectAgreement(links[0], "retransmissions", failures / cycle);
  expectAgreement(links[0], "utilization", ((1 + failures) * frame) / cycle);
});

test.each([1e6, 1e25])(
  "a periodic source of %d packets/s is as good as unlimited",
  async (rate) => {
    const model = oneLink({ channel: { rate, window: 2, arrivals: "constant" } });
    const [channel] = (await simulate(model, { precision: 0.1 })).channels;
    expectAgreement(channel, "throughput", 1);
    expect(channel.blocking).toBeCloseTo(1 - 1 / rate, 6);
  },
);
