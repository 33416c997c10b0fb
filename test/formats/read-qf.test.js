import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseModel, parseModels } from "../../src/formats/parse-model.js";
import { problemsOf } from "./helpers.js";

// The figures of Cherreddi's example, section 6.1.
const HEAD = "# three chains\n11\n\n3 2\n2 2 1\n72.447\t14.302 61.304\n";
const BY_CHAIN = `${HEAD}0.441 5.176\n2.968 16.907\n3.375 8.480\n`;
const BY_SERVER = `${HEAD}0.441 2.968 3.375\n5.176 16.907 8.480\n`;
const SQUARE = "12\n2 2\n1 1\n0 0\n1 2\n3 0\n";

it.each([BY_CHAIN, BY_SERVER, `${BY_CHAIN.replaceAll("\n", "\r\n")}END\nnotes`])(
  "reads the example, layout %#",
  (text) => {
    const expected = parseModel(readFileSync("models/cherreddi.yaml", "utf8"));
    expect(parseModel(text)).toStrictEqual({ ...expected, name: "11" });
  },
);

it("takes a square table's rows for chains, and warns only of the model that is picked", () => {
  const warnings = [];
  const options = { file: "m.qf", onWarning: (warning) => warnings.push(warning) };
  parseModel(BY_CHAIN + SQUARE, { ...options, pick: "11" });
  expect(warnings).toEqual([]);
  const { chains } = parseModel(BY_CHAIN + SQUARE, { ...options, pick: "12" });
  expect(chains.map(({ visits }) => visits.map(({ service }) => service.mean))).toEqual([
    [1, 2],
    [3],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/^m.qf:14: model 12 .* a row a chain$/)]);
});

it("gives all of several models, or lists them to pick from", () => {
  const text = BY_CHAIN + SQUARE;
  expect(parseModels(text).map(({ name }) => name)).toEqual(["11", "12"]);
  expect(() => parseModel(text)).toThrow('the file holds 2 models; pick "11" or "12"');
  expect(() => parseModel(text, { pick: "3" })).toThrow('no model is named "3"; pick "11" or "12"');
});

it.each([
  [HEAD, 6, /ends early; add the demands of chain 1/],
  [BY_CHAIN.replace("2 2 1", "2 2"), 5, /the populations \(3 numbers on a line\), not 2/],
  [BY_CHAIN.replace("2 2 1", "2 2.5 1"), 5, /whole number/],
  [BY_CHAIN.replace("2.968", "-1"), 8, /chain 2: must be 0 or more/],
  [`${BY_CHAIN}1 2\n`, 10, /a model's id/],
  [BY_CHAIN + BY_SERVER, 11, /line 2 has id 11 too/],
  [SQUARE.replace("3 0", "0 0"), 5, /chain 2 has no demand/],
])("refuses fault %# with its line", (text, line, message) => {
  expect(problemsOf(text)).toMatchObject([{ line, message: expect.stringMatching(message) }]);
});
