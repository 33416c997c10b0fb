import { parseModel } from "../../src/formats/parse-model.js";
import { PacketloopError } from "../../src/model/errors.js";

const SECTIONS = {
  packets: "{ mean: 1000 }",
  links: "[{ between: [a, b], capacity: 1e4 }, { between: [b, c], capacity: 1e4 }]",
  channels: "[{ route: [a, b, c], window: 2, rate: 3 }]",
};

/** A small sound model, one section a line, with some sections replaced or added. */
export function modelText(sections = {}) {
  return Object.entries({ ...SECTIONS, ...sections })
    .filter(([, text]) => text !== undefined)
    .map(([key, text]) => `${key}: ${text}\n`)
    .join("");
}

export function problemsOf(text) {
  try {
    parseModel(text, { file: "m.yaml" });
  } catch (error) {
    if (error instanceof PacketloopError) return error.problems;
    throw error;
  }
  return [];
}
