import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { looksLikeTable, readTable } from "../../src/formats/import/csv/read-table.js";
import { attempt, PacketloopError } from "../../src/model/errors.js";

const SAMPLES = [
  ...["links", "channels", "matrix"].map((name) =>
    readFileSync(new URL(`../../models/tables/${name}.csv`, import.meta.url), "utf8"),
  ),
  "name;lat;lon\na;1,5;2\nb;3;4\n",
  "route\tinterarrival\n\tms\na>b\t5\n",
];
const PIECES = [
  ...',;\t|"\n\r #-.0()\\\u00a0\0',
  ..."sep=; 1,200 1.200 1e999 1e-999 -1 NaN Total ms mb/s km unit route __proto__ constructor".split(
    " ",
  ),
];
const piece = fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: "binary", maxLength: 3 }));
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { minLength: 1, maxLength: 5 });

function edited(sample, changes) {
  return changes.reduce((text, [place, cut, insert]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + insert + text.slice(at + cut);
  }, sample);
}

function expectDraftOrRefusal(text) {
  expect(looksLikeTable(text)).toBeTypeOf("boolean");
  const draft = attempt(() => readTable({ file: "t.csv", text }, {}));
  if (draft instanceof PacketloopError) {
    expect(draft.message).toMatch(/^t\.csv/);
    return;
  }
  const ends = [
    ...draft.links.map(({ between }) => between),
    ...draft.channels.map(({ from, to }) => [from, to]),
  ];
  for (const name of ends.flat()) expect(name).toMatch(/\S/);
  JSON.stringify(draft, (_, value) => {
    if (typeof value === "number") expect(Number.isFinite(value)).toBe(true);
    return value;
  });
}

test("a damaged table gives a draft or a refusal", () => {
  fc.assert(
    fc.property(fc.constantFrom(...SAMPLES), edits, (sample, changes) =>
      expectDraftOrRefusal(edited(sample, changes)),
    ),
    { numRuns: 1000 },
  );
});

test("any text gives a draft or a refusal", () => {
  const start = fc.constantFrom("", "sep=", "from,to,rate\n", ",a,b\n");
  fc.assert(
    fc.property(start, fc.array(piece, { maxLength: 30 }), (head, pieces) =>
      expectDraftOrRefusal(head + pieces.join("")),
    ),
    { numRuns: 500 },
  );
});
