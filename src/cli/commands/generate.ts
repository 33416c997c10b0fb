import type { Command } from "commander";
import type { GenerateOptions } from "../../study/generate.js";
import { modelFormatFlag } from "../options.js";
import type { Terminal } from "../terminal.js";

export function addGenerate(program: Command, terminal: Terminal): void {
  program
    .command("generate")
    .description("write a random model, after Hsieh and Lam (1988), to standard output")
    .option("--nodes <count>", "default: as many as the channels, or 6 to 30")
    .option("--channels <count>", "default: once or twice the nodes")
    .option("--seed <number>", "the same seed gives the same model (default: 1)")
    .option("--kind <kind>", "network (default), or queueing: four chains on 5 to 50 stations")
    .addOption(modelFormatFlag())
    .action(async ({ format, ...options }: GenerateOptions & { format: "yaml" | "json" }) => {
      const { generate } = await import("../../study/generate.js");
      const { formatModel } = await import("../../formats/format-model.js");
      terminal.out(formatModel(generate(options), { format }));
    });
}
