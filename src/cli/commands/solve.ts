import type { Command } from "commander";
import { loadModel } from "../load-model.js";
import { type ModelFlags, modelCommand } from "../options.js";
import { printResult } from "../output.js";
import type { Terminal } from "../terminal.js";

export function addSolve(program: Command, terminal: Terminal): void {
  modelCommand(program, "solve")
    .description("solve a model by one analytic method")
    .option("--method <name>", 'one of "packetloop methods"', "auto")
    .action(async (path: string, flags: ModelFlags & { method: string }) => {
      const { set, format, all, ...options } = flags;
      const { model, title } = await loadModel(path, set, terminal);
      const { solve } = await import("../../analytic/solve.js");
      await printResult(terminal, format, solve(model, options), { title, all });
    });
}
