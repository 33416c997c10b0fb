import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solve } from "../../src/analytic/solve.js";
import { bruteForce } from "./brute-force.js";
import { example, expectClose, queueing } from "./networks.js";

const EXACT = ["mva", "convolution", "tree-convolution"];

const time = fc.integer({ min: 1, max: 100 }).map((n) => n / 100);
const sometimes = fc.oneof(fc.constant(0), time, time);
const speedup = fc.array(fc.constantFrom(0.5, 1, 1.6, 3), { minLength: 1, maxLength: 4 });
const station = fc.oneof(
  fc.constantFrom({}, { discipline: "lifo" }, { discipline: "delay" }),
  fc.record({ servers: fc.integer({ min: 1, max: 5 }) }),
  fc.record({ speedup }),
);
const service = fc
  .record({ a: sometimes, b: sometimes, c: sometimes })
  .filter((times) => Object.values(times).some(Boolean));
const closed = fc.record({ service, population: fc.nat(2), thinkTime: sometimes });
const open = fc.record({ service, rate: fc.constantFrom(0.05, 0.15) });
const files = fc
  .tuple(
    fc.tuple(station, station, station),
    fc.array(closed, { minLength: 1, maxLength: 3 }),
    fc.array(open, { maxLength: 2 }),
  )
  .map(([stations, closed, open]) => ({
    stations: stations.map((one, at) => ({ ...one, name: "abc"[at] })),
    chains: [...closed, ...open].map((one, k) => ({ ...one, name: `k${k}` })),
  }));

const byName = (rows, name) => rows.find((row) => row.name === name);

function expectSameResult(actual, expected) {
  for (const { name, throughput, responseTime } of expected.chains) {
    expectClose(byName(actual.chains, name).throughput, throughput);
    expectClose(byName(actual.chains, name).responseTime, responseTime);
  }
  for (const { name, queueLength, utilization } of expected.stations) {
    expectClose(byName(actual.stations, name).queueLength, queueLength);
    expectClose(byName(actual.stations, name).utilization, utilization);
  }
}

test("every exact method equals the sum over states", () => {
  fc.assert(
    fc.property(files, (file) => {
      const { throughput, queue, busy } = bruteForce(file);
      for (const method of EXACT) {
        const { chains, stations, warnings } = solve(queueing(file), { method });
        expect(warnings).toEqual([]);
        for (const [k, chain] of chains.entries()) expectClose(chain.throughput, throughput[k]);
        for (const [at, station] of stations.entries()) {
          for (const [k, row] of station.chains.entries())
            expectClose(row.queueLength, queue[at][k]);
          if (!file.stations[at].speedup) continue;
          for (const [k, row] of station.chains.entries())
            expectClose(row.utilization, busy[at][k]);
          expectClose(
            station.utilization,
            busy[at].reduce((a, b) => a + b),
          );
        }
      }
    }),
    { numRuns: 150 },
  );
});

test("the exact methods agree at larger populations and any scale", () => {
  fc.assert(
    fc.property(files, fc.constantFrom(1, 1e-25, 1e25), ({ stations, chains }, scale) => {
      const scaled = chains.map(({ name, service, rate, population, thinkTime }, k) => ({
        name,
        service: Object.fromEntries(Object.entries(service).map(([at, t]) => [at, t * scale])),
        ...(rate
          ? { rate: rate / scale }
          : { population: population * (k === 0 ? 20 : 2), thinkTime: thinkTime * scale }),
      }));
      const model = queueing({ stations, chains: scaled });
      const [first, ...others] = EXACT.map((method) => solve(model, { method }));
      for (const other of others) expectSameResult(other, first);
    }),
  );
});

describe.each(EXACT)("%s", (method) => {
  const solved = (stations, chains) => solve(queueing({ stations, chains }), { method });

  test("keeps Little's law, whatever the order of chains and stations", () => {
    fc.assert(
      fc.property(files, ({ stations, chains }) => {
        const result = solved(stations, chains);
        chains.forEach(({ name, population, thinkTime }, k) => {
          const { throughput, responseTime } = result.chains[k];
          const rows = result.stations.map((station) => byName(station.chains, name));
          const present = rows.reduce((sum, row) => sum + row.queueLength, 0);
          expectClose(throughput * responseTime, present);
          if (population !== undefined) expectClose(present + throughput * thinkTime, population);
        });
        expectSameResult(solved(stations.toReversed(), chains.toReversed()), result);
      }),
      { numRuns: 50 },
    );
  });

  test.each([
    ["bolch-schweitzer", [9.91984], 5],
    ["bolch-summation", [1.21746], 5],
    ["bolch-bounds", [0.099768], 6],
    ["cherreddi", [0.0230683, 0.0392545, 0.0115348], 7],
  ])("gives the exact throughputs of %s", (name, throughputs, digits) => {
    expect(solve(example(name), { method }).chains.map((chain) => chain.throughput)).toEqual(
      throughputs.map((value) => expect.closeTo(value, digits)),
    );
  });

  test("gives the response time of Bolch's example of bounds", () => {
    // Printed as 80.28, which does not fit the throughput.
    expect(solve(example("bolch-bounds"), { method }).chains[0].responseTime).toBeCloseTo(80.46, 2);
  });

  test("gives Tables 2 and 3 of van Doremalen and Wessels", () => {
    const { chains, stations, warnings } = solve(example("terminals"), { method });
    const utilizations = stations.map((station) => station.utilization.toFixed(3));
    expect(utilizations).toEqual(["0.774", "0.686", "0.457", "0.539"]);
    expect(chains.map((chain) => chain.responseTime.toFixed(2))).toEqual(["1.69", "3.11", "17.30"]);
    expect(warnings).toEqual([]);
  });

  test("loses nothing to cancellation at eight busy servers", () => {
    const { chains, stations } = solved(
      [{ name: "a", servers: 8 }],
      [{ population: 90, thinkTime: 10, service: { a: 4 } }],
    );
    expectClose(chains[0].throughput, 2);
    expectClose(chains[0].responseTime, 35);
    expectClose(stations[0].utilization, 1);
  });

  test.each([1e-20, 1, 1e20])(
    "gives the machine repairman's 1,000 servers at scale %d",
    (scale) => {
      const [population, servers, thinkTime] = [3000, 1000, 2];
      const logWeights = [0];
      for (let n = 1; n <= population; n++) {
        const ratio = (population - n + 1) / thinkTime / Math.min(n, servers);
        logWeights.push(logWeights[n - 1] + Math.log(ratio));
      }
      const top = Math.max(...logWeights);
      const sum = (of) => logWeights.reduce((all, log, n) => all + of(n) * Math.exp(log - top), 0);
      const { stations } = solved(
        [{ name: "a", servers }],
        [{ population, thinkTime: thinkTime * scale, service: { a: scale } }],
      );
      expectClose(stations[0].queueLength, sum((n) => n) / sum(() => 1));
    },
  );

  test("takes an open chain at 1,000 servers as the limit of a closed one behind its source", () => {
    const stations = [{ name: "a", servers: 1000 }, { name: "source" }];
    const users = { population: 3, thinkTime: 1, service: { a: 2 } };
    const mixed = solved(stations, [users, { rate: 970, service: { a: 1 } }]);
    const large = solved(stations, [
      users,
      { population: 2200, service: { a: 1, source: 1 / 970 } },
    ]);
    expectClose(mixed.chains[0].responseTime, large.chains[0].responseTime);
    expectClose(mixed.stations[0].queueLength, large.stations[0].queueLength);
  });

  test("takes demands nine decades apart", () => {
    const { chains } = solved(
      [{ name: "a" }],
      [
        { population: 99, thinkTime: 1, service: { a: 1e-9 } },
        { population: 1, service: { a: 1 } },
      ],
    );
    expect(chains[0].throughput).toBeCloseTo(98.9999998, 7);
    expect(chains[1].throughput).toBeCloseTo(0.9999999, 7);
  });

  test("gives three like chains the same answer", () => {
    const { chains } = solved(
      [..."abcs"].map((name) => ({ name })),
      [..."abc"].map((own) => ({ population: 1, service: { s: 0.2, [own]: 0.02 } })),
    );
    // With j of n customers at the shared station, a state weighs j! 0.2^j 0.02^(n - j).
    const two = 0.02 ** 2 + 2 * 0.2 * 0.02 + 2 * 0.2 ** 2;
    const three = 0.02 ** 3 + 3 * 0.2 * 0.02 ** 2 + 6 * 0.2 ** 2 * 0.02 + 6 * 0.2 ** 3;
    for (const { throughput } of chains) expectClose(throughput, two / three);
  });

  test("gives zeros for an empty chain, and leaves the others alone", () => {
    const users = { name: "users", population: 3, thinkTime: 1, service: { a: 1 } };
    const stations = [{ name: "a", servers: 2 }];
    const result = solved(stations, [{ name: "none", population: 0, service: { a: 5 } }, users]);
    expect(result.chains[0]).toEqual({ name: "none", throughput: 0, responseTime: 0 });
    expectSameResult(result, solved(stations, [users]));
  });

  test("names the bottleneck of an open model past saturation", () => {
    const { chains, stations, warnings } = solved(
      [{ name: "a", servers: 2 }, { name: "b" }],
      [{ name: "jobs", rate: 3, service: { a: 1, b: 0.1 } }],
    );
    expect(chains[0]).toMatchObject({ throughput: expect.closeTo(2), responseTime: null });
    expect(stations[0]).toMatchObject({ utilization: 1, queueLength: null });
    expect(warnings).toEqual([expect.stringContaining("station a is saturated")]);
  });
});
