import { expect, test } from "vitest";
import { cli, json, oneLink } from "./run-cli.js";

async function expectRefusal(line, input, message) {
  const { status, out, err } = await cli(line, input);
  expect(err).toMatch(message);
  expect(err).not.toMatch(/NaN|undefined|\n\s+at /);
  expect({ status, out }).toEqual({ status: 2, out: "" });
}

const BAD_CHANNELS = [
  ["a route over a missing link", "route: [a, c], window: 2, rate: 5", /route.*"c"/],
  ["a negative rate", "route: [a, b], window: 2, rate: -5", /rate.*more than 0/],
  ["a window of 0", "route: [a, b], window: 0, rate: 5", /window.*from 1 up/],
  ["a wrong unit", "route: [a, b], window: 2, rate: 5 ms", /rate.*wrong unit "ms"/],
  ["an unknown key", "route: [a, b], window: 2, rate: 5, windw: 2", /windw.*did you mean "window"/],
];

test.each(BAD_CHANNELS)("%s is refused with its line", async (_, channel, message) => {
  for (const command of ["solve", "simulate", "compare"]) {
    await expectRefusal(`${command} -`, oneLink(channel), message);
  }
  await expectRefusal("solve -", oneLink(channel), /^error: standard input:6: /);
});

test.each([
  ["solve twenty-one-nodes --method mva", /tree-convolution/],
  [
    "solve eight-nodes --method tree-convolution --set window=5000",
    /is too large.*; use the method (pam-|linearizer|aql|scat|schweitzer|tree-)/,
  ],
  ["compare twenty-one-nodes --methods mva --duration 1e7", /tree-convolution/],
])("%s is too large, and names a method that is not", async (line, message) => {
  await expectRefusal(line, "", message);
});

test.each(["solve", "simulate", "compare"])(
  "%s names the link that an overloaded channel with no window saturates",
  async (command) => {
    const overloaded = oneLink("route: [a, b], window: unlimited, rate: 15");
    const { out, err } = await cli(`${command} -`, overloaded);
    expect(err).toContain("a→b");
    expect(out + err).not.toMatch(/NaN|undefined/);
  },
);

test("an infinite delay is null in JSON, with a warning", async () => {
  const { total, warnings } = await json("solve - --method open --set rate=15", oneLink());
  expect(total.delay).toBeNull();
  expect(warnings.join()).toContain("a→b");
});

test.each([
  [[], /Usage:/],
  ["compair", /Did you mean compare/],
  ["compare", /missing required argument.*\n.*eight-nodes/],
  ["solve eight-nodes --seed 1", /unknown option '--seed'/],
  ["solve eight-nodes twelve-nodes", /too many arguments/],
  ["solve eight-nodes --format xml", /--format: unknown format "xml"/],
  ["solve eight-nodes --set rate", /--set: expected KEY=VALUE/],
  ["solve eight-nodes --set window=0", /window=0: must be a whole number/],
  ["solve eight-nodes --method mvaa", /did you mean "mva"/],
  ["compare eight-nodes --methods opne", /did you mean "open"/],
  ["compare eight-nodes --methods ,", /at least one analytic method/],
  ["simulate eight-nodes --duration 5kB", /--duration: wrong unit "kB"/],
  ["simulate eight-nodes --seed 1.5", /--seed: must be a whole number/],
  ["solve eight-node", /eight-node: no such file.*did you mean "eight-nodes"/],
  ["solve models", /models: is a folder/],
  ["examples ../package", /unknown example/],
])("the command line %j is refused", async (line, message) => {
  await expectRefusal(line, "", message);
});

test("bytes that are not text are refused", async () => {
  await expectRefusal("solve -", Buffer.from([0xc3, 0x28]), /not UTF-8/);
});

test("control characters in an error are written out", async () => {
  await expectRefusal(["solve", "a\u001b[2J"], "", /^error: a\\u001b\[2J: no such file/);
});

test("an ack key that the mode does not use is refused, unless the mode is varied", async () => {
  const idle = /acks.delay: changes nothing while acks are standalone; set their mode to delay/;
  await expectRefusal("solve eight-nodes --set acks.delay=1s", "", idle);
  await expectRefusal("sweep eight-nodes --vary acks.delay=0,1s", "", idle);
  await expectRefusal("solve -", oneLink().replace("mode: instant", "delay: 5 s"), idle);
  const line = "sweep - --set acks.delay=0.9 --vary acks=instant,delay --methods auto";
  const { points } = await json(line, oneLink("route: [a, b], window: 1, rate: unlimited"));
  expect(points[0].results[0].total.throughput).toBeCloseTo(1 / 0.1, 9);
  expect(points[1].results[0].total.throughput).toBeCloseTo(1 / (0.1 + 0.9), 9);
});
