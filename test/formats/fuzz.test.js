import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatModel, PacketloopError, parseModel, parseModels } from "../../src/index.js";

const yamlOf = (name) => readFileSync(`models/${name}.yaml`, "utf8");
const SEEDS = {
  "network YAML": yamlOf("branch-offices"),
  "queueing YAML": yamlOf("terminals"),
  JSON: formatModel(parseModel(yamlOf("branch-offices")), { format: "json" }),
  qf: "7\n2 3\n1 4\n0 2.5\n1 2 3\n4 5 6\nEND\n",
};

const TOKENS = [
  ..."{}[]:,-#&*!|>'\"\n\t 0.e%",
  "1e999",
  "null",
  "__proto__",
  "*a",
  "&a ",
  "<<: ",
  "---\n",
];
const edits = fc.array(fc.tuple(fc.nat(2000), fc.nat(8), fc.constantFrom("", ...TOKENS)), {
  minLength: 1,
  maxLength: 3,
});

function edited(text, [at, cut, token]) {
  const start = at % text.length;
  return text.slice(0, start) + token + text.slice(start + cut);
}

test.each(Object.keys(SEEDS))(
  "damaged %s gives a model that reads back, or a clear error",
  (kind) => {
    const outcomes = new Set();
    const property = fc.property(edits, (changes) => {
      let models;
      try {
        models = parseModels(changes.reduce(edited, SEEDS[kind]));
      } catch (error) {
        expect(error).toBeInstanceOf(PacketloopError);
        expect(error.message).not.toMatch(/undefined|NaN|\[object/);
        outcomes.add("error");
        return;
      }
      for (const model of models) expect(parseModel(formatModel(model))).toEqual(model);
      outcomes.add("model");
    });
    fc.assert(property, { numRuns: 400 });
    expect(outcomes).toEqual(new Set(["error", "model"]));
  },
);
