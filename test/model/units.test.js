import { expect, it } from "vitest";
import { parsePositive } from "../../src/model/units.js";

it.each([
  ["10Mbps", "bitRate", 1e7],
  ["10 mbps", "bitRate", 1e7],
  ["10 MBps", "bitRate", 8e7],
  ["10 Mbit/s", "bitRate", 1e7],
  ["1.5 MB/s", "bitRate", 1.2e7],
  ["9.6 kb/s", "bitRate", 9600],
  ["1 gigabit per second", "bitRate", 1e9],
  ["1500 bytes", "size", 12_000],
  ["2 KiB", "size", 16_384],
  ["1e3", "size", 1000],
  ["50us", "time", 0.00005],
  ["50 µs", "time", 0.00005],
  ["0.3 ms", "time", 0.0003],
  ["2 min", "time", 120],
  ["30/min", "rate", 0.5],
  ["2 kpps", "rate", 2000],
  ["7%", "fraction", 0.07],
])("reads %s as a %s", (text, dimension, value) => {
  expect(parsePositive(text, dimension)).toBe(value);
});

it.each([
  ["1,200", "bitRate", /comma/],
  ["1 200", "bitRate", /thousands/],
  ["1.200.000", "bitRate", /thousands/],
  ["1000 b", "size", /bits or bytes/],
  ["10 mb/s", "bitRate", /bits or bytes/],
  ["10 MB", "bitRate", /wrong unit/],
  ["0x10", "number", /wrong unit/],
  ["1e999", "time", /out of range/],
  [Number.NaN, "time", /expected a time/],
  ["−1", "time", /more than 0/],
])("refuses %s as a %s", (text, dimension, message) => {
  expect(() => parsePositive(text, dimension)).toThrow(message);
});
