import fc from "fast-check";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { readOneLiners } from "../../src/formats/syntax/yaml-one-liners.js";

const TEXT = "links:\n  - { a: [n-1, 01], b: 1.5 Mbit/s }\n  - { a: { c: 1e+3, d: 2% } }\n";
const read = (text) =>
  readOneLiners({ text, linesBefore: 0, continues: { key: "links", itemsBefore: 1 } });

it("reads plain one-line items", () => {
  expect(read(TEXT)).toEqual({
    links: [{ a: ["n-1", "01"], b: "1.5 Mbit/s" }, { a: { c: "1e+3", d: "2%" } }],
  });
});

it("leaves a repeated key to the full parser", () => {
  expect(read(TEXT.replace("d:", "c:"))).toBeUndefined();
});

it("agrees with the full parser on all that it takes", () => {
  const edit = fc.tuple(
    fc.integer({ min: 11, max: TEXT.length }),
    fc.nat(2),
    fc.constantFrom(...'{}[],:-.%#&"\n a1', "", " - ", ": "),
  );
  const property = fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
    const text = edits.reduce(
      (t, [at, cut, added]) => t.slice(0, at) + added + t.slice(at + cut),
      TEXT,
    );
    const quick = read(text);
    if (quick) expect(quick).toEqual(parse(text, { schema: "failsafe" }));
  });
  fc.assert(property, { numRuns: 1500 });
});
