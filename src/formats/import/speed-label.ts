import { attempt } from "../../model/errors.js";
import { parsePositive } from "../../model/units.js";

const OC_1 = 51.84e6;
const CARRIERS: Record<string, number> = {
  t1: 1.544e6,
  ds1: 1.544e6,
  t3: 44.736e6,
  ds3: 44.736e6,
  e1: 2.048e6,
  e3: 34.368e6,
};

const SPELLINGS: [RegExp, (match: string[]) => unknown][] = [
  [
    /(\d+(?:\.\d+)?) ?([kmgt]?(?:bps|b(?:its?|ytes?)?\/s(?:ec)?)|[kmgt]bits?)\b/gi,
    ([, count, unit]) => attempt(() => parsePositive(`${count} ${unit}`, "bitRate")),
  ],
  [/\bOC[- ]?(\d{1,4})c?\b/gi, ([, level]) => Number(level) * OC_1],
  [/\bSTM[- ]?(\d{1,4})c?\b/gi, ([, level]) => Number(level) * 3 * OC_1],
  [/\b(T|DS|E)-?([13])\b/g, ([, kind, level]) => CARRIERS[kind.toLowerCase() + level]],
  [/\b(\d+(?:\.\d+)?)? ?(?:GE|GbE|GigE|Gigabit Ethernet)\b/gi, ([, n = 1]) => Number(n) * 1e9],
  [/\b(\d+(?:\.\d+)?) ?G\b(?!b)/g, ([, count]) => Number(count) * 1e9],
  [/\bFast Ethernet\b/gi, () => 100e6],
];

/** "2-34 Mbit/s", "<10 Gbps" and "1,200 kbps" name no one speed. */
const UNCERTAIN = /[<>]|\d,\d|(?<![a-z][- ]?\d*)\d ?(?:[-–/]|to|or) ?\d/i;
const LONGEST_LABEL = 200;

/** The speed that a free-text label names, such as "OC-192c" or "2 x 10GE", if it names just one. */
export function speedInLabel(label: string): number | undefined {
  if (label.length > LONGEST_LABEL || UNCERTAIN.test(label)) return undefined;
  const [multiple = "", times = 1] = /\b(\d+) ?[x×*] ?/i.exec(label) ?? [];
  const text = label.replace(multiple, " ");
  const speeds = SPELLINGS.flatMap(([pattern, speedOf]) =>
    [...text.matchAll(pattern)].map(speedOf),
  );
  const [first] = speeds;
  if (typeof first !== "number") return undefined;
  // "OC-48 (2.5 Gbit/s)" says one thing twice.
  const agree = speeds.every((speed) => Math.abs(Number(speed) / first - 1) < 0.05);
  return (agree && first * Number(times)) || undefined;
}
