/** What the tables of one result and of a comparison share. */
import type { FlowResult, NetworkResult, RunSummary } from "../model/results.js";
import { arcLabel } from "../model/topology.js";
import { counted } from "../model/words.js";
import type { Measure } from "../study/accuracy.js";
import { bar, type Estimate, estimateCells, PERCENT, showTime } from "./figures.js";
import { type Column, type Group, renderTable } from "./table.js";
import { label, PAGE_WIDTH, wrap } from "./text.js";

export interface TableOptions {
  /** The model's name. */
  title: string;
  /** Show every channel and link, however many. */
  all?: boolean;
}

const MOST_CHANNELS = 40;
const WORST_CHANNELS = 12;
const BUSIEST_LINKS = 5;

export function heading({ channels, links, run }: NetworkResult, title: string): string[] {
  const size = `${counted(channels.length, "channel")} on ${counted(links.length / 2, "link")}`;
  const lines = [`${label(title, PAGE_WIDTH - size.length - 3)} (${size})`];
  return run ? [...lines, ...wrap(describeRun(run))] : lines;
}

function describeRun({ replications, duration, warmup, seed }: RunSummary): string {
  const runs = `${counted(replications, "replication")} of ${showTime(duration)}`;
  return `Simulated ${runs} (warm-up ${showTime(warmup)}), seed ${seed}; ± is a 95% interval.`;
}

export function largest<T>(
  items: T[],
  count: number,
  size: (item: T, index: number) => number,
): number[] {
  const sizes = items.map(size);
  return [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a] || a - b).slice(0, count);
}

/** The positions of the channels to show: all of them in order, or else the worst first. */
export function channelRows(
  { channels }: NetworkResult,
  { all }: TableOptions,
  badness: (index: number) => number,
): number[] {
  if (all || channels.length <= MOST_CHANNELS) return [...channels.keys()];
  return largest(channels, WORST_CHANNELS, (_, index) => badness(index));
}

export function omittedChannels(
  { channels }: NetworkResult,
  rows: number[],
  why: string,
): string[] {
  if (rows.length === channels.length) return [];
  return wrap(
    `These are the ${rows.length} of ${counted(channels.length, "channel")} ${why}; the total covers them all. Add --all, or --format csv, for the rest.`,
  );
}

export function channelColumn(
  { channels }: NetworkResult,
  rows: number[],
  footer: string[],
): Column {
  return { header: "Channel", cells: [...rows.map((row) => label(channels[row].name)), ...footer] };
}

/** The channels shown, then the total. */
export function flowsOf({ channels, total }: NetworkResult, rows: number[]): FlowResult[] {
  return [...rows.map((row) => channels[row]), total];
}

/** A channel that delivered nothing has no delay, rather than an infinite one. */
export function estimateOf(flow: FlowResult, measure: Measure): Estimate {
  if (flow[measure] === null && flow.throughput === 0) return [undefined];
  return [flow[measure], flow[`${measure}Ci`]];
}

export function linkRows({ links }: NetworkResult, { all }: TableOptions): number[] {
  return largest(links, all ? links.length : BUSIEST_LINKS, ({ utilization }) => utilization);
}

export function utilizationCells({ links }: NetworkResult, rows: number[]): string[] {
  return estimateCells(
    rows.map((row) => [links[row].utilization, links[row].utilizationCi]),
    PERCENT,
  );
}

export function linkTable({ links }: NetworkResult, rows: number[], group: Group): string[] {
  const shown = rows.map((row) => links[row]);
  const names = shown.map((link) => label(arcLabel(link)));
  const bars = { header: "", cells: shown.map(({ utilization }) => bar(utilization)) };
  const key = { header: "Busiest links", cells: names };
  const withBars = renderTable({ key, groups: [{ columns: [bars] }, group] });
  // The bars are left out where they would push the figures into a second table.
  return withBars.includes("") ? renderTable({ key, groups: [group] }) : withBars;
}
