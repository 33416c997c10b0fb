/** Whole processes: the time of the quickest commands, and the memory of a very large one. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "simple-statistics";
import { interleaved, printTable, runCommand, timed } from "../measure.js";

const COMMANDS = ["--version", "solve eight-nodes", "solve twelve-nodes", "solve terminals"];
const ROUNDS = 21;
const CHANNELS = 100_000;
const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export async function startup(): Promise<void> {
  await quickCommands();
  const folder = mkdtempSync(join(tmpdir(), "packetloop-"));
  try {
    await largeSimulation(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function quickCommands(): Promise<void> {
  const names = ["node -e 0", ...COMMANDS.map((line) => `packetloop ${line}`)];
  const actions = [
    () => execFileSync(process.execPath, ["-e", "0"]),
    ...COMMANDS.map((line) => () => runCommand(line)),
  ];
  const times = await interleaved(
    actions.map((action) => () => timed(action)),
    ROUNDS,
  );
  printTable(
    names.map((name, i) => ({
      Command: name,
      "median, s": median(times[i]).toFixed(3),
      "least, s": Math.min(...times[i]).toFixed(3),
      "most, s": Math.max(...times[i]).toFixed(3),
    })),
  );
}

async function largeSimulation(folder: string): Promise<void> {
  const [model, probe, peak] = ["model.yaml", "probe.cjs", "peak"].map((f) => join(folder, f));
  writeFileSync(model, runCommand(`generate --channels ${CHANNELS}`));
  writeFileSync(
    probe,
    `process.on("exit", () => require("node:fs").writeFileSync(${JSON.stringify(peak)},
      String(process.resourceUsage().maxRSS)));`,
  );
  const args = ["--require", probe, MAIN, "simulate", model];
  const seconds = await timed(() => execFileSync(process.execPath, args, { stdio: "pipe" }));
  printTable([
    {
      Command: `packetloop simulate, ${CHANNELS.toLocaleString("en-US")} channels`,
      "time, s": seconds.toFixed(1),
      "peak memory, MB": (Number(readFileSync(peak, "utf8")) / 1024).toFixed(0),
    },
  ]);
}
