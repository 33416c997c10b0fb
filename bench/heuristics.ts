/** `npm run heuristics -- [MODELS]`: the methods beyond product form against simulation. */
import seedrandom from "seedrandom";
import { parseModel, simulate, solve } from "../dist/index.js";
import type { QueueingModel } from "../dist/model/queueing.js";
import type { QueueingResult } from "../dist/model/results.js";
import { printTable } from "./measure.js";

const MODELS = Number(process.argv[2] ?? 25);

type Keys = Record<string, unknown>;

let random = seedrandom("");
const between = (low: number, high: number) => low + (high - low) * random();
const whole = (low: number, high: number) => Math.floor(between(low, high + 1));
const some = (count: number, make: (index: number) => Keys) =>
  Array.from({ length: count }, (_, index) => ({ name: `n${index}`, ...make(index) }));

/** Three to five FIFO stations, unless `station` says otherwise, which each chain goes round. */
function network(
  station: (index: number) => Keys,
  chains: Keys[],
  service = () => between(0.2, 2) as unknown,
) {
  const stations = some(whole(3, 5), (index) => ({ discipline: "fifo", ...station(index) }));
  const times = () => Object.fromEntries(stations.map(({ name }) => [name, service()]));
  return { stations, chains: chains.map((chain) => ({ ...chain, service: times() })) };
}

const oneChain = () => some(1, () => ({ population: whole(3, 10) }));
const chains = () =>
  some(whole(2, 3), (index) => ({
    population: whole(1, 4),
    thinkTime: between(0, 20),
    priority: index + 1,
  }));
const ranked = (discipline: string) => () =>
  network((index) => ({ discipline: index === 0 ? discipline : "ps" }), chains());
const shaped = (shape: Keys) => () =>
  network(
    () => ({}),
    oneChain(),
    () => ({ ...shape, mean: between(0.2, 2) }),
  );

const FAMILIES: [name: string, method: string, make: () => Keys][] = [
  [
    "preparation",
    "two-phase",
    () => network((index) => (index < 2 ? { preparation: between(0.2, 2) } : {}), oneChain()),
  ],
  [
    "closed line",
    "blocking",
    () => network((index) => (index > 0 ? { capacity: whole(1, 3) } : {}), oneChain()),
  ],
  [
    "open line",
    "blocking",
    () =>
      network(
        () => ({ capacity: whole(1, 4) }),
        some(1, () => ({ rate: between(0.2, 1) })),
      ),
  ],
  ["preemptive", "priority", ranked("preemptive")],
  ["head of line", "priority", ranked("priority")],
  [
    "unequal means",
    "chain-dependent",
    () =>
      network(
        () => ({}),
        chains(),
        () => 0.1 * 40 ** random(),
      ),
  ],
  ["constant service", "chain-dependent", shaped({ distribution: "constant" })],
  ["service of cv 2", "chain-dependent", shaped({ distribution: "hyperexponential", cv: 2 })],
];

function errorsOf(
  result: QueueingResult,
  truth: QueueingResult,
  key: "throughput" | "responseTime",
) {
  return truth.chains.map((chain, i) =>
    Math.abs(Number(result.chains[i][key] ?? Infinity) / Number(chain[key]) - 1),
  );
}

function meanAndWorst(errors: number[]): string {
  const percent = (error: number) => (error < Infinity ? `${(100 * error).toFixed(1)}%` : "∞");
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  return `${percent(mean)} / ${percent(Math.max(...errors))}`;
}

async function measure(name: string, method: string, make: () => Keys) {
  random = seedrandom(name);
  const runs: Record<"truth" | "heuristic" | "ignoring", QueueingResult>[] = [];
  for (let seed = 1; seed <= MODELS; seed++) {
    const model = parseModel(JSON.stringify(make())) as QueueingModel;
    runs.push({
      truth: await simulate(model, { seed }),
      heuristic: solve(model, { method }),
      ignoring: solve(model, { method: "mva" }),
    });
  }
  const unsettled = runs.filter(({ heuristic }) => heuristic.converged === false).length;
  if (unsettled > 0) console.log(`${name}: ${unsettled} did not converge`);
  const cell = (by: "heuristic" | "ignoring", key: "throughput" | "responseTime") =>
    meanAndWorst(runs.flatMap((run) => errorsOf(run[by], run.truth, key)));
  return {
    Models: name,
    throughput: cell("heuristic", "throughput"),
    "by mva": cell("ignoring", "throughput"),
    "response time": cell("heuristic", "responseTime"),
    "by mva ": cell("ignoring", "responseTime"),
  };
}

console.log(`Mean / worst error of a chain, over ${MODELS} random models a row\n`);
const rows = [];
for (const family of FAMILIES) rows.push(await measure(...family));
printTable(rows);
