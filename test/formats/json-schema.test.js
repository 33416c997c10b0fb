import { readdirSync, readFileSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { jsonSchema } from "../../src/formats/json-schema.js";
import { formatModel, generate } from "../../src/index.js";

const shipped = JSON.parse(readFileSync("schema/model.schema.json", "utf8"));
const isValid = new Ajv({ strict: false }).compile(shipped);
const examples = readdirSync("models").filter((name) => name.endsWith(".yaml"));
const example = (name) => readFileSync(`models/${name}`, "utf8");

test("the shipped schema is current; `npm run schema` renews it", () => {
  expect(shipped).toEqual(JSON.parse(JSON.stringify(jsonSchema())));
});

test.each(examples)("it accepts %s", (name) => {
  expect(isValid(parse(example(name))), JSON.stringify(isValid.errors)).toBe(true);
});

test.each(["network", "queueing"])("it accepts a written %s model", (kind) => {
  expect(isValid(JSON.parse(formatModel(generate({ kind }), { format: "json" })))).toBe(true);
});

test.each([
  ["window: 8", "windw: 8"],
  ["window: 8", "window: 0"],
  ["rate: 300", "rate: -300"],
  ["mode: standalone", "mode: alone"],
  ["capacity: 10 Mbit/s", "capacity: fast"],
])("it rejects %s changed to %s", (sound, faulty) => {
  expect(isValid(parse(example("branch-offices.yaml").replace(sound, faulty)))).toBe(false);
});
