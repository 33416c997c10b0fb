import { expect, test } from "vitest";
import { cli, oneLink } from "./run-cli.js";

const sweep = (flags, model = oneLink()) => cli(`sweep - --threads 1 ${flags}`, model);

test("the table has a row a point, and a shared warning is told once", async () => {
  const { status, out, err } = await sweep("--vary rate=5,8,10:20 --methods open");
  expect(status).toBe(0);
  expect(out).toMatch(/^ +5 +5\.0+ +200$/m);
  expect(out).toMatch(/^ +8 +8\.0+ +500$/m);
  expect(err.match(/warning:/g)).toHaveLength(1);
  expect(err).toContain("open at rate=10 (and likewise at 10 more points)");
});

test("CSV keeps a varied delay apart from the figure, and a formula as text", async () => {
  const model = oneLink().replace("web", '"=1+1"');
  const { out } = await sweep("--vary delay=0,100ms --methods open --format csv", model);
  const [header, ...rows] = out
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = (name) => rows.map((row) => row[header.indexOf(name)]);
  expect(column("set.delay")).toEqual(["0", "0.1"]);
  expect(column("channel")).toEqual(["'=1+1", "'=1+1"]);
  expect(column("delay").map(Number)).toEqual([expect.closeTo(0.2), expect.closeTo(0.3)]);
});

test("the status is 2 only if no point succeeds", async () => {
  const some = await sweep("--vary rate=-1,1 --methods open");
  expect(some).toMatchObject({ status: 0, err: expect.stringContaining("failed at rate=-1") });
  expect(await sweep("--vary rate=-1,-2 --methods open")).toMatchObject({ status: 2, out: "" });
});

test.each([
  ["--methods open", /--vary/],
  ["--vary rate", /KEY=VALUE/],
  ["--vary rate=1 --vary rate=2", /varied twice/],
])("%s is refused", async (flags, message) => {
  expect(await sweep(flags)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
});
