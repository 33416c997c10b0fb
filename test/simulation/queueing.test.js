import { describe, expect, test } from "vitest";
import { modelFromDocument } from "../../src/formats/parse-model.js";
import { simulate } from "../../src/simulation/simulate.js";
import { expectAgreement } from "./helpers.js";

const run = (stations, chains, options) =>
  simulate(modelFromDocument({ stations, chains }), { precision: 0.03, ...options });
const atOneStation = (station, ...chains) =>
  run(
    [{ name: "s", ...station }],
    chains.map(({ service, ...chain }, i) => ({
      name: `c${i}`,
      service: { s: service },
      ...chain,
    })),
  );
const constant = { distribution: "constant", mean: 1 };

describe("one open station", () => {
  test.each([
    ["fifo", 1 + 0.6 / (2 * 0.4)],
    ["ps", 1 / 0.4],
    ["lifo", 1 / 0.4],
    ["delay", 1],
  ])("with constant service under %s", async (discipline, response) => {
    const { chains, stations } = await atOneStation(
      { discipline },
      { rate: 0.6, service: constant },
    );
    expectAgreement(chains[0], "responseTime", response);
    expectAgreement(stations[0], "utilization", 0.6);
    expectAgreement(stations[0], "queueLength", 0.6 * response);
  });

  test.each([
    { discipline: "fifo", servers: 2 },
    { discipline: "ps", servers: 2 },
    { discipline: "lifo", servers: 2 },
    { discipline: "preemptive", servers: 2 },
    { discipline: "fifo", speedup: [1, 2] },
    { discipline: "ps", speedup: [1, 2] },
  ])("%j is M/M/2", async (station) => {
    const { chains, stations } = await atOneStation(station, { rate: 1.2, service: 1 });
    expectAgreement(chains[0], "responseTime", 1 / (1 - 0.6 ** 2));
    // M/M/2 is empty for (1 − ρ) / (1 + ρ) of the time.
    expectAgreement(stations[0], "utilization", station.speedup ? 1 - 0.4 / 1.6 : 0.6);
  });

  test.each([
    ["priority", 1 + 0.7 / 0.7, 2 + 0.7 / (0.7 * 0.5)],
    ["preemptive", 1 / 0.7, 2 / 0.7 + 0.7 / (0.7 * 0.5)],
  ])("under %s gives Cobham's waits", async (discipline, first, second) => {
    const low = { rate: 0.1, service: 2 };
    const { chains } = await atOneStation({ discipline }, low, {
      rate: 0.3,
      service: 1,
      priority: 1,
    });
    expectAgreement(chains[1], "responseTime", first);
    expectAgreement(chains[0], "responseTime", second);
  });

  test("with a capacity is M/M/1/K", async () => {
    const { chains } = await atOneStation(
      { discipline: "fifo", capacity: 3 },
      { rate: 2, service: 1 },
    );
    expectAgreement(chains[0], "throughput", 14 / 15);
    expectAgreement(chains[0], "responseTime", 34 / 14);
  });

  test("past saturation is named, and spares a higher priority", async () => {
    const { chains, warnings } = await atOneStation(
      { discipline: "preemptive" },
      { rate: 0.5, service: 1, priority: 1 },
      { rate: 0.8, service: 1 },
    );
    expect(warnings).toEqual([expect.stringMatching(/unstable.*station s.*chain c1/)]);
    expectAgreement(chains[0], "responseTime", 2);
    expectAgreement(chains[1], "throughput", 0.5);
    expect(chains[1].responseTime).toBeNull();
  });
});

test("customers who pile up at a delay station, blocked by the next, are unstable", async () => {
  const { chains, warnings } = await run(
    [
      { name: "d", discipline: "delay" },
      { name: "s", capacity: 2 },
    ],
    [{ name: "c", rate: 2, service: { d: 1, s: 1 } }],
    { duration: 2000, warmup: 100 },
  );
  expect(chains[0].responseTime).toBeNull();
  expect(warnings).toEqual([expect.stringMatching(/unstable.*station d/)]);
});

describe("closed chains", () => {
  test("customers buried under one who returns at once to a lifo station are warned of", async () => {
    const { warnings } = await atOneStation({ discipline: "lifo" }, { population: 3, service: 1 });
    expect(warnings).toEqual([expect.stringMatching(/chain c0 wait for longer than a run/)]);
  });

  test("eight servers under 90 thinking users give 2 a second in 35 s", async () => {
    const users = { population: 90, thinkTime: 10, service: 4 };
    const { chains } = await atOneStation({ servers: 8 }, users, { population: 0, service: 1 });
    expectAgreement(chains[0], "throughput", 2);
    expectAgreement(chains[0], "responseTime", 35);
    expect(chains[1]).toMatchObject({ throughput: 0, responseTime: 0 });
  });

  test("fractional visits give the exact figures of Bolch's example", async () => {
    const { chains, stations } = await run(
      ["a", "b", "c", "d"].map((name) => ({ name, discipline: "fifo" })),
      [
        {
          name: "jobs",
          population: 6,
          service: { a: 0.02, b: 0.2, c: 0.4, d: 0.6 },
          visits: { a: 1, b: 0.4, c: 0.2, d: 0.1 },
        },
      ],
    );
    expectAgreement(chains[0], "throughput", 9.91984);
    expectAgreement(stations[1], "queueLength", 2.261);
    expectAgreement(stations[3].chains[0], "throughput", 0.991984);
  });

  test("a routing matrix gives the balanced network's N / (N + M - 1)", async () => {
    const { chains, stations } = await run(
      [{ name: "cpu" }, { name: "disk" }],
      [
        {
          name: "jobs",
          population: 3,
          service: { cpu: 0.25, disk: 1 / 3 },
          routing: { cpu: { disk: 0.75 }, disk: { cpu: 1 } },
        },
      ],
    );
    expectAgreement(chains[0], "throughput", 3 / 4);
    expectAgreement(stations[1].chains[0], "residenceTime", 2);
  });

  test.each([
    [2, 0.3264],
    [8, 0.0925],
  ])("a two-phase server before two of mean %d has its exact throughput", async (mean, exact) => {
    const stations = [{ name: "a", preparation: 1 }, { name: "b" }, { name: "c" }];
    const { chains } = await run(
      stations.map((station) => ({ ...station, discipline: "fifo" })),
      [{ name: "ships", population: 3, service: { a: 1, b: mean, c: mean } }],
      { precision: 0.01 },
    );
    expectAgreement(chains[0], "throughput", exact);
  });

  const pair = (first, second) => [
    { name: "a", discipline: "fifo", capacity: first },
    { name: "b", discipline: "fifo", capacity: second },
  ];
  const jobs = [{ name: "jobs", population: 5, service: { a: 1, b: 1 } }];

  test("blocking after service makes room for one more than the capacity", async () => {
    // Two equal stations with room for 2 at the second behave as a cycle of 3 customers.
    const { chains, stations } = await run(pair(10, 2), jobs, { precision: 0.01 });
    expectAgreement(chains[0], "throughput", 3 / 4);
    expectAgreement(stations[1], "queueLength", (0 + 1 + 2 + 2) / 4);
  });

  test("a deadlock is named", async () => {
    await expect(run(pair(3, 2), jobs)).rejects.toThrow(/deadlock: customers at a and b/);
  });
});

test("a visit with no service does not wait behind others", async () => {
  const { chains, stations } = await run(
    [{ name: "disk", discipline: "fifo" }, { name: "cpu" }],
    [
      { name: "a", population: 1, service: { disk: 0, cpu: 0.5 } },
      { name: "b", population: 4, service: { disk: 1 } },
    ],
  );
  expectAgreement(chains[0], "throughput", 2);
  expectAgreement(stations[0].chains[0], "throughput", 2);
  expect(stations[0].chains[0].residenceTime).toBe(0);
});

test.each([
  { discipline: "ps" },
  { discipline: "lifo" },
  { discipline: "lifo", servers: 2 },
  { discipline: "ps", speedup: [1, 2] },
  { discipline: "lifo", speedup: [1, 2] },
])("an overloaded station %j is never idle", async (station) => {
  const { stations } = await atOneStation(station, { rate: 3, service: 1 });
  expect(stations[0].queueLength).toBeNull();
  expect(stations[0].utilization).toBeCloseTo(1, 6);
});

test("a chain that never leaves a lifo station's stack is told", async () => {
  const web = { rate: 0.2, service: 1 };
  const { chains, warnings } = await atOneStation(
    { discipline: "lifo" },
    { population: 1, service: 1 },
    web,
  );
  // The closed customer stays at the bottom, so the open ones have an M/M/1 to themselves.
  expectAgreement(chains[1], "responseTime", 1 / 0.8);
  expect(warnings.join()).toMatch(/chain c0 go straight back/);
});

test("a chain whose only time is a server's preparation cycles at that pace", async () => {
  const station = { discipline: "fifo", preparation: 0.25 };
  const { chains } = await atOneStation(station, { population: 1, service: 0 });
  expectAgreement(chains[0], "throughput", 4);
  expect(chains[0].responseTimePercentiles.p50 / (0.25 * Math.LN2)).toBeCloseTo(1, 1);
});
