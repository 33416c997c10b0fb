import type { Command } from "commander";
import type { CompareOptions } from "../../study/compare.js";
import { loadModel } from "../load-model.js";
import { addNames, flag, type ModelFlags, modelCommand, withSimulationFlags } from "../options.js";
import { print, printWarnings } from "../output.js";
import type { Terminal } from "../terminal.js";

export function addCompare(program: Command, terminal: Terminal): void {
  const command = modelCommand(program, "compare")
    .description("simulate a model, and set the analytic answers beside it")
    .addOption(flag("--methods <a,b>", "the analytic methods (default: open,auto)", addNames));
  withSimulationFlags(command).action(async (path: string, flags: ModelFlags & CompareOptions) => {
    const { set, format, all, ...options } = flags;
    const { model, title } = await loadModel(path, set, terminal);
    const { compare } = await import("../../study/compare.js");
    const comparison = await compare(model, options);
    await printWarnings(terminal, comparison.results);
    await print(terminal, format, comparison, {
      table: async () => {
        const { comparisonTable } = await import("../../report/comparison-table.js");
        return comparisonTable(comparison, { title, all });
      },
      csv: async () => (await import("../../report/csv.js")).comparisonCsv(comparison),
    });
  });
}
