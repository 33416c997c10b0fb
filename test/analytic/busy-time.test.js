import { expect, test } from "vitest";
import { solve } from "../../src/analytic/solve.js";
import { simulate } from "../../src/simulation/simulate.js";
import { expectAgreement } from "../simulation/helpers.js";
import { bruteForce } from "./brute-force.js";
import { expectClose, queueing } from "./networks.js";

const speedup = [1, 1.6, 2];
const users = { name: "users", population: 4, thinkTime: 3, service: { a: 1 } };
const jobs = { name: "jobs", rate: 0.4, service: { a: 1 } };
const fileOf = (chains, station) => ({ stations: [{ name: "a", speedup, ...station }], chains });
const busyOf = (file, method) => solve(queueing(file), { method }).stations[0].utilization;

test.each(["exact", "open", "open-ideal"])("%s gives an open station's busy time", (method) => {
  expectClose(busyOf(fileOf([jobs]), method), bruteForce(fileOf([jobs])).busy[0][0]);
});

test("a saturated station is always busy, even if its last rate is not its peak", () => {
  const file = fileOf([{ ...jobs, rate: 5 }, users], { speedup: [1, 3, 2] });
  expectClose(busyOf(file, "exact"), 1);
});

test("scat estimates the busy time within a tenth", () => {
  expectClose(busyOf(fileOf([users]), "scat"), bruteForce(fileOf([users])).busy[0][0], 0.1);
});

test.each([1, 4, 50, 5000])("estimates for %d customers stay within 0 and 1", (population) => {
  for (const method of ["scat", "asymptotic-bounds"]) {
    for (const rates of [speedup, [1, 3, 0.5]]) {
      const busy = busyOf(fileOf([{ ...users, population }], { speedup: rates }), method);
      expect(busy).toBeGreaterThan(0);
      expect(busy).toBeLessThanOrEqual(1);
    }
  }
});

test.each(["ps", "fifo", "lifo"])(
  "simulation under %s gives the exact parts",
  async (discipline) => {
    const model = queueing(fileOf([users, jobs], { discipline }));
    const [exact] = solve(model, { method: "exact" }).stations;
    const [simulated] = (await simulate(model, { precision: 0.02 })).stations;
    expectAgreement(simulated, "utilization", exact.utilization);
    for (const [k, row] of simulated.chains.entries()) {
      expectAgreement(row, "utilization", exact.chains[k].utilization);
    }
  },
);

test("time blocked is not busy", async () => {
  // Both customers are at a, one is at each, or one is blocked at a: weights 1, 2 and 2.
  const model = queueing({
    stations: [
      { name: "a", speedup: [1, 2] },
      { name: "b", discipline: "fifo", capacity: 1 },
    ],
    chains: [{ population: 2, service: { a: 1, b: 1 } }],
  });
  const { stations } = await simulate(model, { precision: 0.02 });
  expectAgreement(stations[0], "utilization", 3 / 5);
});
