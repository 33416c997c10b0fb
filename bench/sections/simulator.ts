/** Link transmissions a second of wall time, on one thread, beside ns-3 and a bare C++ loop. */
import { max, median, min } from "simple-statistics";
import { type NetworkModel, simulate } from "../../dist/index.js";
import { interleaved, printTable, ROUNDS } from "../measure.js";
import { buildPeers, runPeer, type Trial, writeNetwork } from "../peers.js";
import { WORKLOADS } from "../workloads.js";

/** The fewest that give an interval. They share the simulated time that a peer runs in one go. */
const REPLICATIONS = 2;

export async function simulator(): Promise<void> {
  const peers = buildPeers();
  for (const { name, model: create, duration, ns3Duration = duration } of WORKLOADS) {
    const model = create();
    const network = writeNetwork(name, model);
    console.log(`${name}: ${duration} simulated seconds, medians of ${ROUNDS} rounds\n`);
    const samples = await interleaved([
      () => runPacketloop(model, duration),
      ...peers.map(
        (peer) => () => runPeer(peer, network, peer.name === "ns-3" ? ns3Duration : duration),
      ),
    ]);
    const engines = ["packetloop", ...peers.map((peer) => peer.name)];
    const ours = median(samples[0].map(speed));
    printTable(engines.map((engine, i) => describe(engine, samples[i], ours)));
  }
}

async function runPacketloop(model: NetworkModel, duration: number): Promise<Trial> {
  const options = { duration: duration / REPLICATIONS, warmup: 0, replications: REPLICATIONS };
  const started = performance.now();
  const { total, run } = await simulate(model, options);
  const seconds = (performance.now() - started) / 1000;
  if (!run || total.delay === null) throw new Error("the workload has no steady state");
  return {
    throughput: total.throughput,
    delay: total.delay,
    transmissions: run.transmissions,
    seconds,
  };
}

function speed({ transmissions, seconds }: Trial): number {
  return transmissions / seconds / 1e6;
}

function describe(engine: string, trials: Trial[], ours: number): Record<string, string> {
  const speeds = trials.map(speed);
  return {
    Engine: engine,
    "M transmissions/s": median(speeds).toFixed(2),
    range: `${min(speeds).toFixed(2)} to ${max(speeds).toFixed(2)}`,
    "packetloop / engine": (ours / median(speeds)).toFixed(2),
    "packets/s": trials[0].throughput.toFixed(2),
    "delay, s": trials[0].delay.toFixed(4),
  };
}
