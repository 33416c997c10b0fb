import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { modelFromDocument, parseModel } from "../../src/formats/parse-model.js";
import { modelText, problemsOf } from "./helpers.js";

const channel = (keys) => ({ channels: `[{ ${keys} }]` });
const routed = (keys) => channel(`route: [a, b], ${keys}`);
const sourced = (keys) => channel(`window: 1, rate: 1, ${keys}`);
const link = (keys) => ({ links: `[{ between: [b, c], capacity: 1 }, { ${keys} }]` });
const packets = (keys) => ({ packets: `{ distribution: ${keys} }` });

describe("one fault gives one problem", () => {
  it.each([
    [sourced("route: [a, c]"), "channels[0].route", /no link between "a" and "c"; add one/],
    [sourced("route: [a, b, a]"), "channels[0].route", /loop/],
    [sourced("route: [a]"), "channels[0].route", /two nodes/],
    [sourced("route: a b"), "channels[0].route", /expected a list/],
    [sourced("rout: [a, b]"), "channels[0].rout", /did you mean "route"/],
    [sourced("name: x"), "channels[0].route", /missing/],
    [sourced("from: a"), "channels[0].to", /missing/],
    [sourced("from: a, to: a"), "channels[0].to", /different/],
    [sourced("from: a, to: z"), "channels[0].to", /no link touches/],
    [sourced("route: [a, b], to: b"), "channels[0].route", /twice/],
    [
      sourced("routes: [{ route: [a, b] }, { route: [a, b, c] }]"),
      "channels[0].routes[1].route",
      /must run from "a" to "b"/,
    ],
    [
      sourced("routes: [{ route: [a, b], share: 1 }, { route: [a, b] }]"),
      "channels[0].routes[1].share",
      /missing/,
    ],
    [routed("window: 1, rate: -3"), "channels[0].rate", /more than 0/],
    [routed("window: 0, rate: 3"), "channels[0].window", /from 1 up/],
    [routed("window:4, rate: 3"), "channels[0].window:4", /space after the colon/],
    [routed("window: 1, rate: 0,5"), "channels[0].rate", /comma/],
    [routed("rate: 3"), "channels[0].window", /missing/],
    [routed("window: 1, arrivals: constant"), "channels[0].rate", /missing/],
    [routed("window: 1, rate: 1, interarrival: 1"), "channels[0].interarrival", /keep one/],
    [routed("window: unlimited, rate: unlimited"), "channels[0]", /neither a window nor a rate/],
    [routed("window: 1, rate: 1, rate: 2"), "channels[0].rate", /twice/],
    [routed("window: 1, rate: 1, RATE: 2"), "channels[0].RATE", /twice/],
    [routed("window: 1, rate: 1, __proto__: { name: x }"), "channels[0].__proto__", /unknown key/],
    [
      { channels: "[{ name: 2 }, {}]", defaults: "{ route: [a, b], window: 1, rate: 1 }" },
      "channels[1].name",
      /position/,
    ],
    [
      { channels: "[{}, {}]", defaults: "{ route: [a, c], window: 1, rate: 1 }" },
      "defaults.route",
      /no link/,
    ],
    [{ channels: "[{}, {}]", defaults: "8" }, "defaults", /pairs/],
    [{ ...routed("rate: 1"), default: "{ window: 1 }" }, "default", /did you mean "defaults"/],
    [{ channels: "[]" }, "channels", /empty/],
    [{ links: undefined }, "links", /missing/],
    [link("between: [a, b], capacity: 1,200"), "links[1].capacity", /comma in "1,200"/],
    [link("between: [a, b], capacity: 1,200,000 bit/s"), "links[1].capacity", /comma/],
    [packets("empirical, values: [64, 1,500]"), "packets.values[1]", /comma in "1,500"/],
    [packets("empirical, values: [1,500 B]"), "packets.values[0]", /comma in "1,500 B"/],
    [packets("empirical, values: [8, 9], weights: [1, 0,5]"), "packets.weights[1]", /comma/],
    [link("between: [a, b], capacity: 10 ms"), "links[1].capacity", /wrong unit "ms"/],
    [link("between: [a, b], capacty: 1"), "links[1].capacty", /did you mean "capacity"/],
    [link("between: [a, b], capacity: "), "links[1].capacity", /no value/],
    [link("between: [a, a], capacity: 1"), "links[1].between", /itself/],
    [
      { ...link("between: [c, b], capacity: 1"), ...sourced("route: [b, c]") },
      "links[1].between",
      /already/,
    ],
    [
      { ...link("between: [a, z], capacity: 1"), ...sourced("from: a, to: c") },
      "channels[0].to",
      /no links lead/,
    ],
    [{ nodes: "[{ name: z }]" }, "nodes[0].name", /no link touches/],
    [{ nodes: "[{ name: a }, { name: a }]" }, "nodes[1].name", /twice/],
    [{ packets: undefined }, "packets", /missing/],
    [{ packets: "constant" }, "packets", /needs mean/],
    [{ packets: "1000 B" }, "packets", /mean: 1000 B/],
    [packets("exponental, mean: 1"), "packets.distribution", /did you mean "exponential"/],
    [packets("constant, mean: 0"), "packets.mean", /more than 0/],
    [packets("constant, mean: 1, cv: 2"), "packets.cv", /takes mean/],
    [packets("hyperexponential, mean: 1, cv: 0.5"), "packets.cv", /1 or more/],
    [packets("pareto, mean: 1, shape: 1"), "packets.shape", /more than 1/],
    [packets("erlang, mean: 1, stages: 1001"), "packets.stages", /1 to 1,000/],
    [packets("uniform, min: 2, max: 1"), "packets.min", /swap/],
    [packets("empirical, values: [0]"), "packets.values", /above 0/],
    [packets("empirical, values: [1, 2], weights: [1]"), "packets.weights", /one weight a value/],
    [packets("mixture, parts: [{ mean: -1 }]"), "packets.parts[0].mean", /more than 0/],
    [{ format: 2, future: "key" }, "format", /upgrade/],
  ])("%j", (sections, key, message) => {
    expect(problemsOf(modelText(sections))).toMatchObject([
      { file: "m.yaml", key, message: expect.stringMatching(message) },
    ]);
  });
});

describe("a file's problems", () => {
  const text = modelText({
    links: "\n  - { between: [a, b], capacity: fast }\n  - { between: [b, c], capacity: 1 }",
    channels: "\n  - route: [a, c]\n    Window: 0\n    rate: 1",
  });

  it("come at once, in the order of their lines", () => {
    expect(() => parseModel(text, { file: "m.yaml" })).toThrow(
      /^m.yaml:3: links\[0\].capacity: .*\nm.yaml:6: channels\[0\].route: .*\nm.yaml:7: channels\[0\].window: .*$/,
    );
  });

  it("have their lines in JSON too", () => {
    const json = JSON.stringify(parse(text), null, 1).replace(
      '"rate": 1',
      '"rate": 1,\n"rate": 22',
    );
    const lineOf = (part) => json.split("\n").findIndex((line) => line.includes(part)) + 1;
    expect(problemsOf(json).map(({ line }) => line)).toEqual(
      ["fast", "route", "Window", "22"].map(lineOf),
    );
  });
});

describe("text that is no model", () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `k${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);

  it.each([
    ["nothing", "# just a comment", /empty/],
    ["a list", "- a", /not a model/],
    ["a tab", "links:\n\t- a", /spaces/],
    ["an open bracket", "links: [a\nchannels: b", /not valid YAML/],
    ["two documents", "a: 1\n---\nb: 1", /one model/],
    ["UTF-16 read as UTF-8", "a\0:\0", /UTF-8/],
    ["Windows-1252 read as UTF-8", "a: 1\nname: Z\uFFFDrich", /line 2: .*UTF-8/],
    ["deep YAML", `a: ${"[".repeat(5000)}${"]".repeat(5000)}`, /nested/],
    ["deep JSON", `{"a": ${"[".repeat(5000)}${"]".repeat(5000)}}`, /nested/],
    ["an alias of itself", "a: &a [*a]", /anchor/],
    ["aliases that keep doubling", `k0: &a0 x\n${doubling.join("\n")}`, /aliases/],
  ])("is refused: %s", (_, text, message) => {
    expect(() => parseModel(text)).toThrow(message);
  });

  it("is refused: data that contains itself", () => {
    const packets = { distribution: "mixture", parts: [] };
    packets.parts.push(packets, packets);
    expect(() => modelFromDocument({ packets })).toThrow(/nested/);
  });

  it("is refused with a reason, whatever is done to a sound file", () => {
    const text = modelText({
      nodes: "[{ name: a }]",
      acks: "{ mode: delay }",
      defaults: "{ delay: 1 }",
    });
    const scrap = fc.constantFrom(
      ..."{}[],:-?&*!|>#'\"\n 0a",
      "",
      "<<: ",
      "? ",
      "!!binary ",
      "!!set ",
      "[]",
      "{}",
    );
    const edit = fc.tuple(fc.nat(text.length), fc.nat(8), scrap);
    const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const edited = edits.reduce(
        (t, [at, cut, added]) => t.slice(0, at) + added + t.slice(at + cut),
        text,
      );
      if (problemsOf(edited).length === 0)
        expect(JSON.stringify(parseModel(edited))).not.toContain("null");
    });
    fc.assert(property, { numRuns: 300 });
  });
});

describe("commas in a list of numbers", () => {
  it("part the numbers where none has a space after it", () => {
    const of = (values) => parseModel(modelText(packets(`empirical, values: ${values}`))).packets;
    expect(of("[40,576,1500]")).toEqual(of("[40, 576, 1500]"));
  });

  it("are questioned at the end of a long file too", () => {
    const stations = Array.from({ length: 5000 }, (_, i) => `  - { name: s${i} }\n`).join("");
    const text = `chains: [{ name: c, population: 1, service: { s0: 1 } }]
stations:\n${stations}  - { name: last, speedup: [1, 1,6, 2] }\n`;
    expect(() => parseModel(text)).toThrow(/comma in "1,6"/);
  });
});
