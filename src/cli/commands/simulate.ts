import type { Command } from "commander";
import type { SimulateOptions } from "../../simulation/simulate.js";
import { loadModel } from "../load-model.js";
import { type ModelFlags, modelCommand, withSimulationFlags } from "../options.js";
import { printResult } from "../output.js";
import type { Terminal } from "../terminal.js";

export function addSimulate(program: Command, terminal: Terminal): void {
  withSimulationFlags(modelCommand(program, "simulate"))
    .description("simulate a model, packet by packet")
    .action(async (path: string, flags: ModelFlags & SimulateOptions) => {
      const { set, format, all, ...options } = flags;
      const { model, title } = await loadModel(path, set, terminal);
      const { simulate } = await import("../../simulation/simulate.js");
      await printResult(terminal, format, await simulate(model, options), { title, all });
    });
}
