/** Tidy CSV, in seconds and packets a second at full precision. */
import { stringify } from "csv-stringify/sync";
import type {
  ChannelResult,
  Figure,
  Interval,
  NetworkResult,
  QueueResult,
} from "../model/results.js";
import { arcLabel } from "../model/topology.js";
import { MEASURES, relativeError } from "../study/accuracy.js";
import type { Comparison } from "../study/compare.js";
import type { Explanation } from "../study/explain.js";
import { PERCENTILES } from "./figures.js";
import { printable } from "./printable.js";

export type Cell = string | Figure | undefined;
type Row = Record<string, Cell>;

/** A spreadsheet would run text that starts like this; after an apostrophe it stays text. */
const FORMULA = /^(?=\s*[=+\-@＝＋－＠])/;

/** Null, an infinite figure, is written as R and pandas read it. Undefined is left empty. */
export function csvLines(lines: Cell[][]): string {
  const cell = (value: Cell) =>
    typeof value === "string"
      ? printable(value).replace(FORMULA, "'")
      : value === null
        ? "Inf"
        : value;
  return stringify(lines.map((line) => line.map(cell)));
}

/** The columns are those that any row has, in the order in which they first appear. */
export function toCsv(rows: Row[]): string {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  const columns = [...names];
  return csvLines([columns, ...rows.map((row) => columns.map((column) => row[column]))]);
}

export function resultCsv(result: NetworkResult): string {
  const rows = result.channels.map((c) => ({ ...channelRow(result.method, c), ...details(c) }));
  return toCsv([...rows, ...serverRows(result)]);
}

export function comparisonCsv({ results, explanation }: Comparison): string {
  if (explanation) return explanationCsv(explanation);
  const [simulation] = results;
  const rows = results.flatMap((result) =>
    result.channels.map((channel, i) => {
      const row = channelRow(result.method, channel);
      for (const measure of MEASURES) {
        const error = relativeError(channel[measure], simulation.channels[i][measure]);
        row[`${measure}Error`] = result === simulation ? undefined : error;
      }
      return { ...row, ...details(channel) };
    }),
  );
  return toCsv([...rows, ...results.flatMap(serverRows)]);
}

function explanationCsv({ steps }: Explanation): string {
  const rows = steps.flatMap(({ cause, channels }) =>
    channels.map((change) => {
      const row: Row = { cause, channel: change.name };
      for (const measure of MEASURES) {
        const [low, high] = change[`${measure}Ci`];
        row[`${measure}Change`] = change[measure] ?? undefined;
        row[`${measure}ChangeLow`] = low ?? undefined;
        row[`${measure}ChangeHigh`] = high ?? undefined;
      }
      return row;
    }),
  );
  return toCsv(rows);
}

function withInterval(name: string, value: Figure | undefined, interval?: Interval): Row {
  return { [name]: value, [`${name}Low`]: interval?.[0], [`${name}High`]: interval?.[1] };
}

function details({ delayPercentiles, sourceWait, sourceWaitCi }: ChannelResult): Row {
  const percentiles = PERCENTILES.map((p) => [`delay${p.toUpperCase()}`, delayPercentiles?.[p]]);
  return {
    ...(delayPercentiles && Object.fromEntries(percentiles)),
    ...(sourceWait !== undefined && withInterval("sourceWait", sourceWait, sourceWaitCi)),
  };
}

/** A row for each link that runs a protocol, and for each processor. */
function serverRows({ method, links, nodes = [] }: NetworkResult): Row[] {
  const queue = (server: QueueResult) => ({
    ...withInterval("utilization", server.utilization, server.utilizationCi),
    ...withInterval("queueLength", server.queueLength, server.queueLengthCi),
  });
  const linkRows = links
    .filter(({ goodput }) => goodput !== undefined)
    .map((link) => ({
      method,
      link: arcLabel(link),
      ...queue(link),
      ...withInterval("goodput", link.goodput, link.goodputCi),
      ...withInterval("retransmissions", link.retransmissions, link.retransmissionsCi),
    }));
  return [...linkRows, ...nodes.map((node) => ({ method, node: node.name, ...queue(node) }))];
}

function channelRow(method: string, channel: ChannelResult): Row {
  const row: Row = { method, channel: channel.name };
  for (const name of [...MEASURES, "blocking"] as const) {
    const unmeasured = channel[name] === null && channel.throughput === 0;
    const interval = unmeasured ? undefined : channel[`${name}Ci`];
    Object.assign(row, withInterval(name, unmeasured ? undefined : channel[name], interval));
  }
  return row;
}
