import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { parseModel } from "../../src/formats/parse-model.js";

export function example(name) {
  return parseModel(readFileSync(new URL(`../../models/${name}.yaml`, import.meta.url), "utf8"));
}

/** A line of nodes a, b, c, ... Packets are 1 bit, so a capacity is in packets a second. */
export function line(capacities, channels, { delay = 0, ...rest } = {}) {
  const links = capacities.map((capacity, i) => ({
    between: ["abcdefgh"[i], "abcdefgh"[i + 1]],
    capacity,
    delay,
  }));
  return parseModel(
    JSON.stringify({
      packets: { distribution: "exponential", mean: 1 },
      acks: { mode: "instant" },
      links,
      channels: channels.map((c) => (c.route ? { ...c, route: [...c.route] } : c)),
      ...rest,
    }),
  );
}

export function queueing(file) {
  return parseModel(JSON.stringify(file));
}

export function expectClose(actual, expected, relative = 1e-9) {
  if (expected === null || expected === 0) expect(actual).toBe(expected);
  else expect(Math.abs(actual / expected - 1), `${actual} for ${expected}`).toBeLessThan(relative);
}
