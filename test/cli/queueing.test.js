import { expect, test, vi } from "vitest";
import { compare, parseModel } from "../../src/index.js";
import { cli, json } from "./run-cli.js";

// Demands 1 and 2, two customers: G = 1, 3, 7, so throughput 3/7 and queues 4/7 and 10/7.
const PAIR = `stations: [{ name: a }, { name: b }]
chains: [{ name: jobs, population: 2, service: { a: 1, b: 2 } }]`;

test("the four error measures against the exact solution, with nothing simulated", async () => {
  const runner = vi.fn();
  const options = { reference: "exact", methods: ["pam-basic"] };
  const [errors] = (await compare(parseModel(PAIR), options, runner)).errors;
  // From proportional queues 1/3 and 2/3 at population 1, the step is exact.
  expect(errors.throughput.mean).toBeCloseTo(0, 12);
  const [bard] = (await compare(parseModel(PAIR), { ...options, methods: ["bard"] })).errors;
  // Q = XD / (1 - XD) sums to 2 where 8X² - 9X + 2 = 0.
  const x = (9 - Math.sqrt(17)) / 16;
  const queues = [x / (1 - x) / (4 / 7) - 1, (2 * x) / (1 - 2 * x) / (10 / 7) - 1].map(Math.abs);
  expect(bard.throughput.mean).toBeCloseTo(1 - x / (3 / 7), 4);
  expect(bard.delay.mean).toBeCloseTo(3 / 7 / x - 1, 4);
  expect(bard.responseTime).toEqual(bard.delay);
  expect(bard.queueLength.mean).toBeCloseTo((queues[0] + queues[1]) / 2, 4);
  expect(bard.queueLength.max).toBeCloseTo(Math.max(...queues), 4);
  expect(runner).not.toHaveBeenCalled();
});

test("bounds are shown as ranges, and are never the model to trust", async () => {
  const line = "compare - --reference exact --methods asymptotic-bounds,bard";
  const { errors, verdict } = await json(line, PAIR);
  expect(errors[0]).toMatchObject({ brackets: true, throughput: { max: 0 } });
  expect(verdict).toMatch(/^No model is good here: the nearest, bard.*bounds bracket the exact/);
  expect((await cli("solve - --method asymptotic-bounds", PAIR)).out).toContain("0.3333 to 0.5000");
});

test("by default only auto is held to the tolerance, and an empty chain is no obstacle", async () => {
  const text = PAIR.replace("} }]", "} }, { name: none, population: 0, service: { a: 1 } }]");
  const { status, out } = await cli("compare - --tolerance 5% --precision 1%", text);
  expect(status).toBe(0);
  expect(out).toMatch(/Trust .* here/);
  const strict = await cli("compare - --reference exact --methods bard --tolerance 5%", text);
  expect(strict.status).toBe(1);
  expect(strict.err).toMatch(/bard is off by .* response time of chain jobs/);
});

test("tables and CSV hold chains, stations and each chain at each station", async () => {
  expect((await cli("solve -", PAIR)).out).toMatch(
    /jobs +0\.4286 +4\.667[\s\S]*jobs at b .* 1\.43/,
  );
  const { out } = await cli("solve - --format csv", PAIR);
  expect(out.match(/(?<=^[\w-]+,)\w*,\w*/gm)).toEqual([
    "chain,station",
    "jobs,",
    ",a",
    "jobs,a",
    ",b",
    "jobs,b",
  ]);
});

test.each([
  ["compare - --explain", /this is a queueing model/],
  ["simulate - --trace unwritten.csv", /this is a queueing model/],
  ["compare eight-nodes --explain --reference exact", /only the gap to a simulation/],
  ["compare - --reference exact --methods simulation", /nothing is simulated/],
  ["solve - --fifo-rule sharng", /did you mean "sharing"/],
])("%s is refused", async (line, message) => {
  expect(await cli(line, PAIR)).toEqual({
    status: 2,
    out: "",
    err: expect.stringMatching(message),
  });
});

test("solve takes every model of a file in turn; other commands need one picked", async () => {
  // One customer at one server, with demands of 2 and of 4.
  const file = "11\n1 1\n1\n0\n2\n12\n1 1\n1\n0\n4\n";
  const results = await json("solve -", file);
  expect(results.map(({ model }) => model)).toEqual(["11", "12"]);
  expect(results[0].chains[0].throughput).toBeCloseTo(1 / 2, 12);
  expect((await json("solve - --pick 12", file)).chains[0].throughput).toBeCloseTo(1 / 4, 12);
  expect((await cli("solve - --format csv", file)).out).toMatch(/^model,method[\s\S]*\n12,/);
  expect((await cli("simulate -", file)).err).toContain("add --pick with one of 11 or 12");
});

test("the reader's warnings go to standard error", async () => {
  const { err } = await cli("solve -", "12\n2 2\n1 1\n0 0\n1 2\n3 0\n");
  expect(err).toMatch(/^warning: .*model 12/);
});

test("simulation flags beside an exact reference get a warning", async () => {
  const line = "compare - --reference exact --methods bard";
  expect((await cli(line, PAIR)).err).toBe("");
  const { status, err } = await cli(`${line} --seed 3 --precision 1%`, PAIR);
  expect(status).toBe(0);
  expect(err).toMatch(/nothing is simulated.*leave out seed and precision/);
});
