import type { Command } from "commander";
import { PacketloopError } from "../../model/errors.js";
import type { SimulateOptions } from "../../simulation/simulate.js";
import { loadModel } from "../load-model.js";
import { type ModelFlags, modelCommand, withSimulationFlags } from "../options.js";
import { printResult, warn } from "../output.js";
import type { Terminal } from "../terminal.js";

export function addSimulate(program: Command, terminal: Terminal): void {
  withSimulationFlags(modelCommand(program, "simulate"))
    .description("simulate a model, event by event")
    .option("--trace <file>", "write each packet's events in the first replication, as CSV")
    .action(async (path: string, flags: ModelFlags & SimulateOptions & { trace?: string }) => {
      const { set, pick, format, all, trace, ...options } = flags;
      const { model, title } = await loadModel(path, { set, pick }, terminal);
      if (trace !== undefined && model.kind !== "network") {
        throw new PacketloopError(
          "--trace follows a network's packets, and this is a queueing model; leave it out",
        );
      }
      const { simulate } = await import("../../simulation/simulate.js");
      const { withProgress } = await import("../progress.js");
      const file =
        trace === undefined
          ? undefined
          : new (await import("../trace-file.js")).TraceFile(trace, path);
      try {
        const result = await withProgress(terminal, (onProgress) =>
          simulate(model, { ...options, onProgress }),
        );
        await printResult(terminal, format, result, { title, all, model });
        if (file && result.run && model.kind === "network") {
          await warn(terminal, file.write(model, result.run));
          terminal.err(`${file.summary}\n`);
        }
      } finally {
        file?.close();
      }
    });
}
