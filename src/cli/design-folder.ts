import { join } from "node:path";
import { refusal } from "../formats/text.js";
import { PacketloopError } from "../model/errors.js";
import { makeFolder, namesIn, readIfThere, SCRAP, writeWhole } from "./disk.js";

const MODEL = "model.yaml";
const RESULTS = "results.json";

/** The folder must be empty, or hold this same design from an earlier run. */
export function checkDesignFolder(path: string, model: string): void {
  if (path === "" || path === "-") throw new PacketloopError("--out: name a folder");
  const names = namesIn(path).filter((name) => !SCRAP.test(name));
  const isOurs = names.every((name) => name === MODEL || name === RESULTS);
  if (names.length === 0 || (isOurs && readIfThere(join(path, MODEL)) === model)) return;
  throw refusal({ file: path }, "holds other files; name a new or empty folder for --out");
}

/** Returns the model's path. */
export function writeDesignFolder(path: string, model: string, results: string): string {
  checkDesignFolder(path, model);
  makeFolder(path);
  writeWhole(join(path, MODEL), model);
  writeWhole(join(path, RESULTS), results);
  return join(path, MODEL);
}
