/** The answer of one solver, or of the simulator, for a terminal. */
import type { NetworkResult } from "../model/results.js";
import { MEASURES, type Measure } from "../study/accuracy.js";
import { percentileGroups, processorTable, protocolTable, waitGroups } from "./details.js";
import { type Estimate, estimateCells, PACKETS, PERCENT, scaleFor } from "./figures.js";
import {
  channelColumn,
  channelRows,
  estimateOf,
  flowsOf,
  heading,
  linkRows,
  linkTable,
  omittedChannels,
  type TableOptions,
  utilizationCells,
} from "./network-parts.js";
import { type Column, renderTable } from "./table.js";
import { page } from "./text.js";

export function resultTable(result: NetworkResult, options: TableOptions): string {
  const rows = channelRows(result, options, (row) => result.channels[row].delay ?? Infinity);
  const columns = [
    ...MEASURES.map((measure) => measureColumn(result, rows, measure)),
    blockingColumn(result, rows),
  ];
  return page([
    [...heading(result, options.title), ...(result.run ? [] : [`Solved by ${result.method}.`])],
    renderTable({
      key: channelColumn(result, rows, ["Total"]),
      groups: [
        ...columns.map((column) => ({ columns: [column] })),
        ...percentileGroups(result, rows),
        ...waitGroups([[result]], rows),
      ],
      footerRows: 1,
    }),
    omittedChannels(result, rows, "with the longest delay"),
    links(result, linkRows(result, options)),
    protocolTable([[result]], options),
    processorTable([[result]], options),
  ]);
}

function measureColumn(result: NetworkResult, rows: number[], measure: Measure): Column {
  const flows = flowsOf(result, rows);
  const figures = flows.map((flow) => flow[measure]);
  const scale = scaleFor(measure, figures, result.run ? 3 : 4);
  const estimates = flows.map((flow) => estimateOf(flow, measure));
  return { header: `${measure}, ${scale.unit}`, cells: estimateCells(estimates, scale) };
}

function blockingColumn({ channels }: NetworkResult, rows: number[]): Column {
  const estimates = rows.map((row): Estimate => [channels[row].blocking, channels[row].blockingCi]);
  return { header: "blocked, %", cells: [...estimateCells(estimates, PERCENT), ""] };
}

function links(result: NetworkResult, rows: number[]): string[] {
  const shown = rows.map((row) => result.links[row]);
  const queues = shown.map((link): Estimate => [link.queueLength, link.queueLengthCi]);
  return linkTable(result, rows, {
    columns: [
      { header: "utilization, %", cells: utilizationCells(result, rows) },
      { header: "queue, packets", cells: estimateCells(queues, PACKETS) },
    ],
  });
}
