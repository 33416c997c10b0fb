import type { Command } from "commander";
import type { SolveOptions } from "../../analytic/solve.js";
import { loadModel } from "../load-model.js";
import { ackEstimateFlag, type ModelFlags, modelCommand } from "../options.js";
import { printResult } from "../output.js";
import type { Terminal } from "../terminal.js";

export function addSolve(program: Command, terminal: Terminal): void {
  modelCommand(program, "solve")
    .description("solve a model by one analytic method")
    .option("--method <name>", 'one of "packetloop methods"', "auto")
    .addOption(ackEstimateFlag())
    .action(async (path: string, flags: ModelFlags & SolveOptions) => {
      const { set, format, all, ...options } = flags;
      const { model, title } = await loadModel(path, set, terminal);
      const { solve } = await import("../../analytic/solve.js");
      await printResult(terminal, format, solve(model, options), { title, all });
    });
}
