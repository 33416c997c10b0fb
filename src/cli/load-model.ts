import type { Model } from "../model/model.js";
import type { Overrides } from "../model/overrides.js";
import { readSource } from "./files.js";
import type { Setting } from "./options.js";
import type { Terminal } from "./terminal.js";

/** Reads the MODEL argument and applies each `--set`. The title is what reports call the model. */
export async function loadModel(
  path: string,
  settings: Setting[] | undefined,
  terminal: Terminal,
): Promise<{ model: Model; title: string }> {
  const { file, text } = await readSource(path, terminal);
  const { parseModel } = await import("../formats/parse-model.js");
  const { applyOverrides } = await import("../model/overrides.js");
  const model = batches(settings ?? []).reduce(applyOverrides, parseModel(text, { file }));
  return { model, title: model.name ?? file };
}

/** Settings apply together, as one may need the next; a repeated key starts a new batch. */
function batches(settings: Setting[]): Overrides[] {
  const all: Map<string, string>[] = [];
  for (const [key, value] of settings) {
    if (all.at(-1)?.has(key) ?? true) all.push(new Map());
    all[all.length - 1].set(key, value);
  }
  return all.map((batch) => Object.fromEntries(batch));
}
