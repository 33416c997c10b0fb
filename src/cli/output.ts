/** Results go to standard output, warnings to standard error. Only the format asked for is loaded. */
import type { Result } from "../model/results.js";
import type { TableOptions } from "../report/parts.js";
import { toJson } from "../report/printable.js";
import type { Format } from "./options.js";
import type { Terminal } from "./terminal.js";

type Renderers = Record<Exclude<Format, "json">, () => Promise<string>>;

export async function print(terminal: Terminal, format: Format, value: unknown, render: Renderers) {
  terminal.out(format === "json" ? toJson(value) : await render[format]());
}

export async function printWarnings(terminal: Terminal, results: Result[]): Promise<void> {
  const warnings = [...new Set(results.flatMap(({ warnings }) => warnings))].map((warning) => {
    const methods = results.filter((r) => r.warnings.includes(warning)).map((r) => r.method);
    return results.length > 1 ? `${methods.join(", ")}: ${warning}` : warning;
  });
  await warn(terminal, warnings);
}

export async function warn(terminal: Terminal, warnings: string[]): Promise<void> {
  if (warnings.length === 0) return;
  const { hanging, page } = await import("../report/text.js");
  terminal.err(page([warnings.flatMap((warning) => hanging("warning: ", warning))]));
}

export async function printResult(
  terminal: Terminal,
  format: Format,
  result: Result,
  options: TableOptions,
): Promise<void> {
  await printWarnings(terminal, [result]);
  await print(terminal, format, result, {
    table: async () => (await import("../report/result-table.js")).resultTable(result, options),
    csv: async () => (await import("../report/csv.js")).resultCsv(result),
  });
}
