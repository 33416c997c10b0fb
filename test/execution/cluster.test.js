import { rmSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, test } from "vitest";
import * as the from "./processes.js";

const { contentsOf, freePort, hasRedis, otherInstall, packetloop, startRedis, until } = the;

if (!hasRedis && process.env.REQUIRE_ALL_TESTS) throw new Error("redis-server is not installed");
if (!hasRedis) process.stderr.write("Skipping the cluster tests: redis-server is not installed.\n");

const PASSWORD = "s3cret/word";
const SWEEP = "sweep eight-nodes --vary rate=1,3,6 --vary packets=exp,burst1 --precision 3%";
const folders = [];

function scratch() {
  folders.push(the.scratch());
  return folders.at(-1);
}

afterAll(() => {
  the.stopAll();
  for (const folder of folders) rmSync(folder, { recursive: true });
});

describe.skipIf(!hasRedis).concurrent("with Redis", () => {
  let port;
  let expected;
  const address = (database, at = port) =>
    `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${at}/${database}`;

  async function sweep(where) {
    const out = join(scratch(), "run");
    const ended = await packetloop(`${SWEEP} ${where} --out ${out}`).ended;
    if (ended.status !== 0) throw new Error(ended.err);
    return {
      printed: ended.out,
      files: contentsOf(out),
      leaks: JSON.stringify([ended, contentsOf(out)]).includes("s3cret"),
    };
  }

  async function startWorker(queue, root) {
    const worker = packetloop(`worker --threads 1 --queue ${queue}`, root);
    await worker.says("serving");
    return worker;
  }

  /** Calls `interrupt` at a moment when a worker holds a job. */
  async function midJob(queue, worker, interrupt) {
    const redis = new Redis(queue);
    const isBusy = async () => (await redis.keys("bull:packetloop-*:active")).length > 0;
    await until(async () => {
      if (!(await isBusy())) return false;
      worker.child.kill("SIGSTOP");
      return (await isBusy()) || !worker.child.kill("SIGCONT");
    });
    redis.disconnect();
    await interrupt();
  }

  beforeAll(async () => {
    port = await freePort();
    await startRedis(port, PASSWORD);
    expected = await sweep("--threads 1");
  }, 60_000);

  test("two threads, and two workers, give the bytes of one thread", async ({ expect }) => {
    expect(expected.leaks).toBe(false);
    expect(await sweep("--threads 2")).toEqual(expected);
    const workers = await Promise.all([startWorker(address(1)), startWorker(address(1))]);
    expect(await sweep(`--queue ${address(1)}`)).toEqual(expected);
    workers[0].child.kill("SIGTERM");
    const { status, err } = await workers[0].ended;
    expect([status, err.includes("s3cret")]).toEqual([0, false]);
  });

  test("so does a run whose worker is killed in mid-job", async ({ expect }) => {
    const doomed = await startWorker(address(2));
    const run = sweep(`--queue ${address(2)}`);
    await midJob(address(2), doomed, () => doomed.child.kill("SIGKILL"));
    await startWorker(address(2));
    expect(await run).toEqual(expected);
  });

  test("and one whose Redis restarts empty", async ({ expect }) => {
    const own = await freePort();
    const redis = await startRedis(own, PASSWORD);
    const worker = await startWorker(address(0, own));
    const run = sweep(`--queue ${address(0, own)}`);
    await midJob(address(0, own), worker, () => redis.child.kill("SIGKILL") && redis.ended);
    await startRedis(own, PASSWORD);
    worker.child.kill("SIGCONT");
    expect(await run).toEqual(expected);
  });

  test.for([
    ["no worker", async () => [address(3)], /no worker is serving redis:\/\/127.0.0.1:\d+\/3/],
    [
      "a worker of another version",
      async () =>
        (await startWorker(address(4), otherInstall(scratch(), { version: "0.0.1" }))) && [
          address(4),
        ],
      /workers at .* run packetloop 0\.0\.1, and this is/,
    ],
    ["an unreachable Redis", async () => [address(0, await freePort())], /cannot reach Redis/],
    ["a wrong password", async () => [address(0).replace("word", "ward")], /refused the login/],
    ["a bad address", async () => [address(0).replace("redis", "http")], /must be an address/],
    [
      "a missing package",
      async () => [address(0), otherInstall(scratch(), { without: "bullmq" })],
      /npm install bullmq ioredis/,
    ],
  ])("%s gets a clear message", async ([, prepare, message], { expect }) => {
    const [queue, root] = await prepare();
    const { status, err } = await packetloop(`simulate eight-nodes --queue ${queue}`, root).ended;
    expect(err).toMatch(message);
    expect(err).not.toMatch(/s3cret|\n\s+at /);
    expect(status).toBe(2);
  });
});
