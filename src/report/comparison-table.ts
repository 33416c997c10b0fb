/** The simulation beside each model, for a terminal. */
import type { NetworkResult } from "../model/results.js";
import { MEASURES, type Measure, ranked, relativeError, sizeOf } from "../study/accuracy.js";
import type { Comparison } from "../study/compare.js";
import { closedMethodOf, nameInProse } from "../study/model-names.js";
import {
  type Headed,
  percentileGroups,
  percentileLine,
  processorTable,
  protocolTable,
  waitGroups,
} from "./details.js";
import { explanationBlocks } from "./explanation-table.js";
import { estimateCells, INFINITE, scaleFor, showError, showSignedError } from "./figures.js";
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
import { alignParts, type Group, renderTable } from "./table.js";
import { page, wrap } from "./text.js";

const FOOTER = ["Total", "Mean error", "Worst error"];
const TITLES = { throughput: "Throughput", delay: "Delay" };

export function comparisonTable(comparison: Comparison, options: TableOptions): string {
  const { results, errors, verdict, explanation } = comparison;
  const [simulation, ...solutions] = results;
  const nearest = solutions[errors.indexOf(ranked(errors)[0])];
  const rows = channelRows(simulation, options, (row) => worstError(nearest, simulation, row));
  const busiest = linkRows(simulation, options);
  const headed = results.map((result): Headed => [result, headerOf(result, results)]);
  return page([
    heading(simulation, options.title),
    renderTable({
      key: channelColumn(simulation, rows, FOOTER),
      groups: MEASURES.map((measure) => measureGroup(comparison, rows, measure)),
      footerRows: FOOTER.length,
    }),
    [
      ...omittedChannels(
        simulation,
        rows,
        `on which ${nameInProse(nearest.method, results)} errs most`,
      ),
      ...legend(results),
      ...percentileLine(simulation),
    ],
    channelDetails(headed, rows, options),
    linkTable(simulation, busiest, {
      title: "Utilization, %",
      columns: results.map((result) => ({
        header: headerOf(result, results),
        cells: utilizationCells(result, busiest),
      })),
    }),
    protocolTable(headed, options),
    processorTable(headed, options),
    wrap(verdict),
    ...(explanation ? explanationBlocks(explanation, simulation) : []),
  ]);
}

/** Percentiles alone are not worth a second table of channels, unless everything is asked for. */
function channelDetails(results: Headed[], rows: number[], { all }: TableOptions): string[] {
  const [[simulation]] = results;
  const waits = waitGroups(results, rows);
  const groups = waits.length > 0 || all ? [...waits, ...percentileGroups(simulation, rows)] : [];
  if (groups.length === 0) return [];
  return renderTable({ key: channelColumn(simulation, rows, ["Total"]), groups, footerRows: 1 });
}

function headerOf({ method }: NetworkResult, results: NetworkResult[]): string {
  return method === closedMethodOf(results) ? "closed" : method;
}

function worstError(solution: NetworkResult, simulation: NetworkResult, row: number): number {
  const [predicted, simulated] = [solution.channels[row], simulation.channels[row]];
  return Math.max(...MEASURES.map((m) => sizeOf(relativeError(predicted[m], simulated[m]))));
}

function measureGroup({ results, errors }: Comparison, rows: number[], measure: Measure): Group {
  const [simulation, ...solutions] = results;
  const simulated = flowsOf(simulation, rows).map((flow) => flow[measure]);
  const scale = scaleFor(measure, simulated, 3);
  const valuesOf = (result: NetworkResult) => {
    const estimates = flowsOf(result, rows).map((flow) => estimateOf(flow, measure));
    return [...estimateCells(estimates, scale), "", ""];
  };
  const predictions = solutions.map((solution, i) => {
    const { mean, max } = errors[i][measure];
    const signed = flowsOf(solution, rows).map((flow, row) =>
      flow[measure] === null ? "" : showSignedError(relativeError(flow[measure], simulated[row])),
    );
    const cells = alignParts(valuesOf(solution), [...signed, showError(mean), showError(max)]);
    return { header: headerOf(solution, results), cells };
  });
  return {
    title: `${TITLES[measure]}, ${scale.unit}`,
    columns: [{ header: simulation.method, cells: valuesOf(simulation) }, ...predictions],
  };
}

function legend(results: NetworkResult[]): string[] {
  const infinite = results.some(({ channels }) =>
    channels.some((channel) => estimateOf(channel, "delay")[0] === null),
  );
  const closed = closedMethodOf(results);
  const solver = closed ? ` The closed model is solved by ${closed}.` : "";
  return [
    ...wrap(`Percentages are errors against the simulation.${solver}`),
    ...(infinite ? [`A delay of ${INFINITE} means that a link on the way is saturated.`] : []),
  ];
}
