import fc from "fast-check";
import { expect, test } from "vitest";
import { formatModel, PacketloopError, parseModel, solve } from "../../../src/index.js";
import { attempt } from "../../../src/model/errors.js";
import { closed, jmva, open, station } from "./files.js";

const exact = (text) => solve(parseModel(text), { method: "exact" });

function warningsOf(text) {
  const warnings = [];
  parseModel(text, { onWarning: (warning) => warnings.push(warning) });
  return warnings.join("\n");
}

test("a mixed model: the open class takes its share of the server first", () => {
  const stations = [
    station("delay", "think", { a: 3, b: [0, 0] }),
    station("li", "cpu", { a: [0.25, 2], b: 0.25 }),
  ];
  const { chains } = exact(jmva([closed("a", "1.0"), open("b", 2)], stations));
  // The closed class stays 0.5 / (1 - 0.5), and is there a quarter of the time.
  expect(chains[0].throughput).toBeCloseTo(1 / 4, 12);
  expect(chains[1].responseTime).toBeCloseTo((0.25 * 1.25) / 0.5, 12);
});

test.each([
  station("li", "s", { a: 1 }, 'servers="2"'),
  station("ld", "s", { a: 1 }, 'servers="2"'),
  station("ld", "s", { a: "1.0;5.0E-1;0.5;" }),
])("each spelling of two servers gives M/M/2: %#", (twoServers) => {
  expect(exact(jmva([open("a", 1)], [twoServers])).chains[0].responseTime).toBeCloseTo(4 / 3, 12);
});

test("load-dependent times may differ by a factor between classes, and in no other way", () => {
  const file = (b) =>
    jmva(
      [closed("a", 1), closed("b", 1)],
      [station("ld", "s", { a: "2;1", b }), station("delay", "t", { a: 1, b: 1 })],
    );
  expect(parseModel(file("6;3")).stations[0].speedup).toEqual([1, 2]);
  expect(parseModel(file("0;0")).stations[0].speedup).toEqual([1, 2]);
  expect(warningsOf(file("6;3.00001"))).toMatch(/only to within/);
  expect(() => parseModel(file("6;4"))).toThrow(/at 2 customers.*no product form/);
  expect(() => parseModel(file("6/n"))).toThrow(/formula in n/);
  expect(() => parseModel(file("6;0"))).toThrow(/time 2 of the list is 0/);
});

test("the class of the highest priority never waits for the others", () => {
  const classes = [closed("low", 3, 'priority="0"'), closed("high", 1, 'priority="7"')];
  const text = jmva(classes, [
    station("prs", "cpu", { low: 1, high: 2 }),
    station("hol", "disk", { low: 1, high: [0, 0] }),
  ]);
  const model = parseModel(text);
  expect(model.stations.map(({ discipline }) => discipline)).toEqual(["preemptive", "priority"]);
  expect(model.chains.map(({ priority }) => priority)).toEqual([2, 1]);
  expect(warningsOf(text)).toMatch(/7 becomes 1 and 0 becomes 2/);
});

test("names stay as typed and in order, and a visit may take no time", () => {
  const names = ["10", "01", "__proto__", "Zürich"];
  const stations = names.map((name, i) => station("li", name, { NO: [i, 2] }));
  const model = parseModel(jmva([closed("NO", 1)], stations));
  expect(model.chains[0].visits.map((visit) => visit.station)).toEqual(names);
  expect(solve(model).stations[0].chains[0].throughput).toBeCloseTo(2 / 12, 12);
});

test("all faults come at once, with their lines", () => {
  const text = jmva(
    [closed("a", 2.5), open("b", "0,5")],
    [station("li", "s", { a: -1, bb: 1 }, 'servers="0"')],
  );
  const { problems } = attempt(() => parseModel(text, { file: "x.jmva" }));
  expect(problems.map(({ line }) => line)).toEqual([3, 4, 6, 7, 8, 11]);
  expect(problems[1]).toMatchObject({ file: "x.jmva", message: expect.stringMatching(/comma/) });
});

test("what is left out is told", () => {
  const rest = `<description>hi</description><algParams><algType name="Chow"/></algParams>
    <extra/><solutions/><solutions/><whatIf type="Arrival Rates" className="a" values="1"/>`;
  const text = jmva([closed("a", 1), open("b", 0)], [station("li", "s", { a: 1, b: 1 })], rest);
  for (const told of ["description", "Chow", "<extra>", "stored", "rate of 0", "cannot be run"]) {
    expect(warningsOf(text)).toContain(told);
  }
});

test.each([
  ['<?xml version="1.0"?>\n<graphml/>', /GraphML.*packetloop import/],
  ['<network xmlns="urn:x"/>', /SNDlib.*packetloop import/],
  ["<archive><sim/></archive>", /\.jsimg/],
  ["<html/>", /XML with the root <html>/],
  ["<model/>", /no JMVA model/],
  ['Creator "x"\ngraph [\n node [ id 0 ]\n]', /GML.*packetloop import/],
  ["?SNDlib native format; type: network\nNODES (\n a\n)", /SNDlib.*packetloop import/],
  ["Our network\nfrom;to;capacity [Mbit/s]\na;b;1,5", /CSV.*packetloop import/],
])("another format is named: %#", (text, message) => {
  expect(() => parseModel(text)).toThrow(message);
});

test("a mutated file gives a model that can be saved, or a refusal", () => {
  const sound = jmva(
    [closed("a", 2, 'priority="1"'), open("b", 0.1)],
    [
      station("ld", "s", { a: "2;1", b: "4;2" }),
      station("hol", "t", { a: [1, 3], b: 0 }, 'servers="2"'),
      station("delay", "u", { a: 1, b: 1 }),
    ],
    '<whatIf type="Service Demands" className="a" stationName="t" values="1;2"/>',
  );
  const values = ["", " ", "0", "-1", "1e-30", "1e30", "NaN", "a", "b", "s", "1;0", "n", "&#10;"];
  const patterns = [/(?<==")[^"]*/g, /(?<=>)[\d.;]+/g, /<(\w+)[^>]*>[^<]*<\/\1>/g, /[^\n]/g];
  const edit = fc.tuple(fc.constantFrom(...patterns), fc.nat(), fc.constantFrom(...values, "$&$&"));
  const mutate = (text, [pattern, position, value]) => {
    const matches = [...text.matchAll(pattern)];
    const { 0: old, index } = matches[position % matches.length];
    return text.slice(0, index) + old.replace(/.*/s, value) + text.slice(index + old.length);
  };
  let models = 0;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const model = attempt(() => parseModel(edits.reduce(mutate, sound)));
      if (model instanceof PacketloopError) return;
      models++;
      expect(parseModel(formatModel(model))).toEqual(model);
    }),
    { numRuns: 1500 },
  );
  expect(models).toBeGreaterThan(50);
});
