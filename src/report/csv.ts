/** Tidy CSV, in seconds and packets a second at full precision. */
import { stringify } from "csv-stringify/sync";
import type { ChannelResult, Figure, NetworkResult } from "../model/results.js";
import { MEASURES, relativeError } from "../study/accuracy.js";
import type { Comparison } from "../study/compare.js";
import { printable } from "./printable.js";

type Row = Record<string, string | Figure | undefined>;

/** A spreadsheet would run text that starts like this; after an apostrophe it stays text. */
const FORMULA = /^(?=\s*[=+\-@＝＋－＠])/;

/** Null, an infinite figure, is written as R and pandas read it. Undefined is left empty. */
export function toCsv(rows: Row[]): string {
  const cell = (value: Row[string]) =>
    typeof value === "string"
      ? printable(value).replace(FORMULA, "'")
      : value === null
        ? "Inf"
        : value;
  const columns = Object.keys(rows[0] ?? {});
  return stringify([columns, ...rows.map((row) => columns.map((column) => cell(row[column])))]);
}

export function resultCsv({ method, channels }: NetworkResult): string {
  return toCsv(channels.map((channel) => channelRow(method, channel)));
}

export function comparisonCsv({ results }: Comparison): string {
  const [simulation] = results;
  const rows = results.flatMap((result) =>
    result.channels.map((channel, i) => {
      const row = channelRow(result.method, channel);
      for (const measure of MEASURES) {
        const error = relativeError(channel[measure], simulation.channels[i][measure]);
        row[`${measure}Error`] = result === simulation ? undefined : error;
      }
      return row;
    }),
  );
  return toCsv(rows);
}

function channelRow(method: string, channel: ChannelResult): Row {
  const row: Row = { method, channel: channel.name };
  for (const name of [...MEASURES, "blocking"] as const) {
    const unmeasured = channel[name] === null && channel.throughput === 0;
    const interval = unmeasured ? undefined : channel[`${name}Ci`];
    row[name] = unmeasured ? undefined : channel[name];
    row[`${name}Low`] = interval?.[0];
    row[`${name}High`] = interval?.[1];
  }
  return row;
}
