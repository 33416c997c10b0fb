/** `npm run intervals -- [SEEDS]`: how often the default 95% intervals hold the exact value. */
import { readFileSync } from "node:fs";
import { applyOverrides, parseModel, simulate, solve } from "../dist/index.js";
import type { NetworkModel } from "../dist/model/network.js";
import type { FlowResult } from "../dist/model/results.js";
import { printTable } from "./measure.js";

const SEEDS = Number(process.argv[2] ?? 400);
const MEASURES = ["throughput", "delay"] as const;

const network = (text: string) => parseModel(text) as NetworkModel;

const singleQueue = network(`
packets: { mean: 1000 }
links: [{ between: [a, b], capacity: 1000 }]
channels: [{ route: [a, b], window: unlimited, rate: 0.9 }]`);

const twelveNodes = applyOverrides(
  network(readFileSync(new URL("../models/twelve-nodes.yaml", import.meta.url), "utf8")),
  { independence: true },
);
const closedModel = solve(twelveNodes, { method: "exact" });

function holds(flow: FlowResult, exact: FlowResult, measure: (typeof MEASURES)[number]): boolean {
  const [low, high] = flow[`${measure}Ci`] ?? [];
  return Number(low) <= Number(exact[measure]) && Number(exact[measure]) <= Number(high);
}

/** `exact` holds the total, then any channels. */
async function coverage(name: string, model: NetworkModel, exact: FlowResult[]) {
  const runs: FlowResult[][] = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { total, channels } = await simulate(model, { seed });
    runs.push([total, ...channels]);
  }
  const percent = (count: number) => `${((100 * count) / SEEDS).toFixed(1)}%`;
  return MEASURES.map((measure) => {
    const [total, ...channels] = exact.map(
      (flow, i) => runs.filter((run) => holds(run[i], flow, measure)).length,
    );
    const mean = channels.reduce((sum, count) => sum + count, 0) / channels.length;
    return {
      Figure: `${name}, ${measure}`,
      total: percent(total),
      "mean channel": channels.length > 0 ? percent(mean) : "",
      "worst channel": channels.length > 0 ? percent(Math.min(...channels)) : "",
    };
  });
}

console.log(`Share of seeds 1 to ${SEEDS} whose 95% interval holds the exact value\n`);
printTable([
  ...(await coverage("M/M/1 at load 0.9", singleQueue, [
    { throughput: 0.9, delay: 1 / (1 - 0.9) },
  ])),
  ...(await coverage("twelve-nodes", twelveNodes, [closedModel.total, ...closedModel.channels])),
]);
