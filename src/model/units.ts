import { locatingErrors, PacketloopError } from "./errors.js";
import { LIMITS } from "./limits.js";
import { quote } from "./words.js";

export type Dimension = "number" | "fraction" | "time" | "size" | "bitRate" | "rate";

const EXAMPLES: Record<Dimension, string> = {
  number: "a plain number",
  fraction: "a fraction such as 0.02 or 2%",
  time: "a time such as 0.3, 20 ms or 50 us",
  size: "a size such as 1000 bit or 1500 B",
  bitRate: "a bit rate such as 9600, 10 Mbit/s or 1.5 MB/s",
  rate: "a rate such as 300, 300/s or 20/min",
};

const TIME_UNITS: [RegExp, number][] = [
  [/^(ns|nsecs?|nanoseconds?)$/i, 1e-9],
  [/^([uµμ]s|[uµμ]secs?|microseconds?)$/i, 1e-6],
  [/^(ms|msecs?|milliseconds?)$/i, 1e-3],
  [/^(s|secs?|seconds?)$/i, 1],
  [/^(mins?|minutes?)$/i, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86_400],
];

const NUMBER_AND_UNIT = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)\s*(.*)$/is;
const SIZE_UNIT = /^(?:([kmgt])(i|ilo|ega|iga|era)?)?(bits?|bytes?|octets?|b)$/i;

function seconds(unit: string): number | undefined {
  return TIME_UNITS.find(([pattern]) => pattern.test(unit))?.[1];
}

/** `lowerB` is whether a small b is sure to mean bits, as it is in "Mb/s" but not in "1000 b". */
function bits(unit: string, lowerB: boolean): number | undefined {
  const [, prefix = "", binary = "", base] = SIZE_UNIT.exec(unit) ?? [];
  if (base === undefined) return undefined;
  if (base === "b" && !lowerB) {
    const stem = unit.slice(0, -1);
    throw new PacketloopError(
      `${quote(unit)} could be bits or bytes; write ${stem}bit or ${stem}B`,
    );
  }
  const power = prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0;
  const isBits = base === "b" || /^bit/i.test(base);
  return (binary.toLowerCase() === "i" ? 1024 : 1000) ** power * (isBits ? 1 : 8);
}

function perTime(unit: string, amount: (unit: string) => number | undefined): number | undefined {
  const [top, bottom, ...rest] = unit.split(/\/|\bper\b/i).map((part) => part.trim());
  if (bottom === undefined || rest.length > 0) return undefined;
  const [count, time] = [amount(top), seconds(bottom)];
  return count === undefined || time === undefined ? undefined : count / time;
}

function bitsPerSecond(unit: string): number | undefined {
  // "MBps" is bytes; "Mbps", "mbps" and "MBPS" are all how people write bits.
  if (/bps$/i.test(unit)) return bits(`${unit.slice(0, -3)}${/Bps$/.test(unit) ? "B" : "b"}`, true);
  if (/^[kmgt]bits?$/i.test(unit)) return bits(unit, true);
  return perTime(unit, (size) => bits(size, !/^[mgt]/.test(size)));
}

function eventsPerSecond(unit: string): number | undefined {
  if (/^(pps|hz)$/i.test(unit)) return 1;
  if (/^kpps$/i.test(unit)) return 1e3;
  if (/^mpps$/i.test(unit)) return 1e6;
  return perTime(unit, (what) => (/^(p|pkts?|packets?|jobs?)?$/i.test(what) ? 1 : undefined));
}

const SCALES: Record<Dimension, (unit: string) => number | undefined> = {
  number: () => undefined,
  fraction: (unit) => (unit === "%" ? 0.01 : undefined),
  time: seconds,
  size: (unit) => bits(unit, false),
  bitRate: bitsPerSecond,
  rate: eventsPerSecond,
};

/** Splits "10 Mbit/s" into its number and its unit, which may be empty. */
export function splitQuantity(value: unknown): [number, string] | undefined {
  if (typeof value === "number") return Number.isNaN(value) ? undefined : [value, ""];
  const match = NUMBER_AND_UNIT.exec(String(value).trim().replace(/^−/, "-"));
  return match ? [Number(match[1]), match[2]] : undefined;
}

export function hasUnitOf(value: unknown, dimension: Dimension): boolean {
  const unit = splitQuantity(value)?.[1];
  return unit !== undefined && SCALES[dimension](unit) !== undefined;
}

/** Reads a quantity of either sign into bits, seconds, bit/s or events a second. */
export function parseSigned(value: unknown, dimension: Dimension): number {
  const parts = splitQuantity(value);
  if (!parts) throw new PacketloopError(`expected ${EXAMPLES[dimension]}, not ${quote(value)}`);
  const [number, unit] = parts;
  if (/^,\d/.test(unit)) {
    throw new PacketloopError(
      `the comma in ${quote(value)} could mark decimals or thousands; write decimals with a point, and thousands with no mark`,
    );
  }
  if (/^[_'’.]?\d/.test(unit)) {
    throw new PacketloopError(`${quote(value)} is not one number; write thousands with no mark`);
  }
  const scale = unit === "" ? 1 : SCALES[dimension](unit);
  if (scale === undefined) {
    throw new PacketloopError(`wrong unit ${quote(unit)}; expected ${EXAMPLES[dimension]}`);
  }
  // Rounding makes "0.3 ms" the same double as 0.0003.
  const quantity = scale === 1 ? number : Number((number * scale).toPrecision(15));
  const size = Math.abs(quantity);
  if (size > LIMITS.largestQuantity || (size > 0 && size < LIMITS.smallestQuantity)) {
    throw new PacketloopError(
      `${quote(value)} is out of range; keep it between ${LIMITS.smallestQuantity} and ${LIMITS.largestQuantity}`,
    );
  }
  return quantity;
}

export function parseNonNegative(value: unknown, dimension: Dimension): number {
  const quantity = parseSigned(value, dimension);
  if (quantity < 0) throw new PacketloopError(`must be 0 or more, not ${quote(value)}`);
  return quantity + 0;
}

export function parsePositive(value: unknown, dimension: Dimension): number {
  const quantity = parseSigned(value, dimension);
  if (quantity <= 0) throw new PacketloopError(`must be more than 0, not ${quote(value)}`);
  return quantity;
}

export function parseWhole(value: unknown, least: number, most: number): number {
  const number = parseSigned(value, "number");
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  throw new PacketloopError(
    `must be a whole number from ${least} to ${most.toLocaleString("en-US")}, not ${quote(value)}`,
  );
}

/** As `parseWhole`, with errors that name the option. */
export function wholeOption(key: string, value: unknown, least: number, most: number): number {
  return locatingErrors({ key }, () => parseWhole(value, least, most));
}

export function parseBoolean(value: unknown): boolean {
  if (/^(true|yes|on)$/i.test(String(value))) return true;
  if (/^(false|no|off)$/i.test(String(value))) return false;
  throw new PacketloopError(`expected true or false, not ${quote(value)}`);
}
