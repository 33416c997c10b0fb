/** The peak memory of a whole process that simulates a very large network, at default settings. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printTable, runCommand, timed } from "../measure.js";

const CHANNELS = 100_000;

export async function memory(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "packetloop-"));
  try {
    await largeSimulation(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function largeSimulation(folder: string): Promise<void> {
  const [model, probe, peak] = ["model.yaml", "probe.cjs", "peak"].map((f) => join(folder, f));
  writeFileSync(model, runCommand(`generate --channels ${CHANNELS}`));
  writeFileSync(
    probe,
    `process.on("exit", () => require("node:fs").writeFileSync(${JSON.stringify(peak)},
      String(process.resourceUsage().maxRSS)));`,
  );
  const seconds = await timed(() => runCommand(["simulate", model], ["--require", probe]));
  printTable([
    {
      Command: `packetloop simulate, ${CHANNELS.toLocaleString("en-US")} channels`,
      "time, s": seconds.toFixed(1),
      "peak memory, MB": (Number(readFileSync(peak, "utf8")) / 1024).toFixed(0),
    },
  ]);
}
