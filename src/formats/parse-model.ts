import { LIMITS } from "../model/limits.js";
import type { Model } from "../model/model.js";
import { findWord, quote } from "../model/words.js";
import { readJson } from "./json-source.js";
import { isMapping, type Mapping } from "./plain-data.js";
import { Problems } from "./problems.js";
import { readNetwork } from "./read-network.js";
import { FORMAT } from "./schema-parts.js";
import { readYaml } from "./yaml-source.js";

/** Reads a model from YAML or JSON. `file` is the name by which errors call the text. */
export function parseModel(text: string, options: { file?: string } = {}): Model {
  const problems = new Problems(options.file);
  const clean = cleanText(text, problems);
  const source = readJson(clean, problems) ?? readYaml(clean, problems);
  problems.linesOf = source.linesOf;
  return readModel(source.data, problems);
}

/** Reads a model from plain data with the keys of a model file, and with the same checks. */
export function modelFromDocument(data: unknown): Model {
  return readModel(data, new Problems());
}

function readModel(data: unknown, problems: Problems): Model {
  if (!isMapping(data)) {
    const found =
      data === null || data === undefined ? "the model is empty" : "this is not a model";
    problems.stop([], `${found}; expected YAML or JSON with the keys packets, links and channels`);
  }
  checkFormat(data, problems);
  const model = readNetwork(data, problems);
  if (!model || problems.any) throw problems.refusal();
  return model;
}

/** The keys of another format may mean anything, so nothing more is said of them. */
function checkFormat(data: Mapping, problems: Problems): void {
  for (const [key, value] of Object.entries(data)) {
    if (!findWord(key, ["format"]) || typeof value === "object" || value === undefined) continue;
    if (String(value) === String(FORMAT)) continue;
    const message =
      Number(value) > FORMAT
        ? `the file is in format ${value}, and this packetloop reads format ${FORMAT}; upgrade packetloop`
        : `unknown format ${quote(value)}; write ${FORMAT} or remove the key`;
    problems.stop([key], message);
  }
}

function cleanText(text: string, problems: Problems): string {
  if (typeof text !== "string") problems.stop([], "expected the text of a model file, as a string");
  if (text.length > LIMITS.fileBytes) {
    problems.stop([], `the file is larger than ${LIMITS.fileBytes / 1e6} MB; split the model`);
  }
  if (text.includes("\0")) problems.stop([], "this is not plain text; save the model as UTF-8");
  const undecoded = text.indexOf("\uFFFD");
  if (undecoded >= 0) {
    const line = text.slice(0, undecoded).split("\n").length;
    problems.stop([], "a character here was lost in decoding; save the model as UTF-8", line);
  }
  // Text copied from a web page has no-break spaces, which YAML does not take for spaces.
  return text
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00A0", " ");
}
