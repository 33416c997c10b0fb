import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { modelFromDocument, parseModel } from "../../src/formats/parse-model.js";
import { slicesOf } from "../../src/formats/syntax/yaml-slices.js";
import { modelText, problemsOf } from "./helpers.js";

const read = (sections) => parseModel(modelText(sections));
const channel = (keys, sections) => read({ channels: `[{ ${keys} }]`, ...sections }).channels[0];

describe("a network model file", () => {
  it("fills in what is left out", () => {
    expect(read({ format: 1, $schema: "model.json" })).toStrictEqual({
      kind: "network",
      packets: { distribution: "exponential", mean: 1000 },
      independence: false,
      acks: { mode: "standalone" },
      nodes: [],
      links: [
        { between: ["a", "b"], capacity: 1e4, delay: 0 },
        { between: ["b", "c"], capacity: 1e4, delay: 0 },
      ],
      channels: [
        {
          name: "1",
          routes: [{ route: ["a", "b", "c"], share: 1 }],
          window: 2,
          rate: 3,
          whenBlocked: "drop",
        },
      ],
    });
  });

  it("takes short forms, units and any letter case", () => {
    const model = read({
      packets: "IMIX",
      ACKS: "Instant",
      link_protocol: "{ Header: 6 B }",
      nodes: "[{ name: b, processing: 50us, x: -1.5 }]",
    });
    expect(model.packets.mean / 8).toBeCloseTo(340.33, 2);
    expect(model.acks).toEqual({ mode: "instant" });
    expect(model.linkProtocol).toStrictEqual({ window: 8, header: 48, bitErrorRate: 0 });
    expect(model.nodes).toEqual([{ name: "b", processing: 5e-5, x: -1.5 }]);
  });

  it.each(["NO", "01", "1.10", "Zürich", "null", "__proto__", "1e3"])(
    "keeps the name %s",
    (name) => {
      const text = modelText().replaceAll(/\bb\b/g, name);
      expect(parseModel(text).channels[0].routes[0].route).toEqual(["a", name, "c"]);
    },
  );

  it("reads JSON, and keeps the digits of its names", () => {
    const text = JSON.stringify(parse(modelText())).replaceAll('"b"', "1.10");
    expect(parseModel(text)).toEqual(parseModel(modelText().replaceAll(/\bb\b/g, "1.10")));
  });

  it.each(["\r\n", "\r"])("takes a byte-order mark and the line end %j", (end) => {
    expect(parseModel(`\uFEFF${modelText().replaceAll("\n", end)}`)).toEqual(read());
  });

  it("takes no-break spaces for spaces", () => {
    expect(parseModel(modelText().replaceAll(" ", "\u00A0"))).toEqual(read());
  });

  it("follows anchors and merge keys", () => {
    const { links } = read({
      links:
        "[&l { between: [a, b], capacity: &c 5, delay: 1 }, { <<: *l, between: [b, c], delay: *c }]",
    });
    expect(links[1]).toEqual({ between: ["b", "c"], capacity: 5, delay: 5 });
  });
});

describe("a channel", () => {
  const defaults = "{ route: [a, b], window: hops, rate: 7 }";

  it.each([
    ["name: x", 7],
    ["interarrival: 250 ms", 4],
    ["rate: 2 kbit/s", 2],
    ["rate: 2 kbit/s, packets: { mean: 500 }", 4],
    ["arrivals: constant", 7],
    ["arrivals: { distribution: erlang, stages: 2 }", 7],
    ["arrivals: { distribution: uniform, min: 0, max: 1 }", 2],
    ["arrivals: { mean: 10 }, rate: 5", 5],
  ])("with %s has the rate %d", (keys, rate) => {
    expect(channel(keys, { defaults }).rate).toBe(rate);
  });

  it("prefers its own path, and may take one end from the defaults", () => {
    expect(channel("from: c, to: b", { defaults }).routes[0].route).toEqual(["c", "b"]);
    const { routes } = channel("from: c, window: 1, rate: 1", { defaults: "{ to: a }" });
    expect(routes[0].route).toEqual(["c", "b", "a"]);
  });

  const links = "[{ between: [a, b] }, { between: [b, c] }, { between: [a, c], delay: 1 }]";
  const triangle = { links, defaults: "{ capacity: 1000, window: 1, rate: 1 }" };

  it("takes the route that is quickest for its own packets", () => {
    const routeFor = (mean) =>
      channel(`from: a, to: c, packets: { mean: ${mean} }`, triangle).routes[0].route;
    expect(routeFor(999)).toEqual(["a", "b", "c"]);
    expect(routeFor(1001)).toEqual(["a", "c"]);
  });

  it("has shares that add up to 1", () => {
    const shares = (routes) =>
      channel(`routes: ${routes}`, triangle).routes.map(({ share }) => share);
    expect(shares("[{ route: [a, c] }, { route: [a, b, c] }]")).toEqual([0.5, 0.5]);
    expect(shares("[{ route: [a, c], share: 3 }, { route: [a, b, c], share: 1 }]")).toEqual([
      0.75, 0.25,
    ]);
  });

  it("needs no top-level packets if the defaults or all channels have some", () => {
    expect(read({ packets: undefined, defaults: "{ packets: { mean: 9 } }" }).packets.mean).toBe(9);
    expect(channel("packets: { mean: 9 }", { packets: undefined, defaults }).packets.mean).toBe(9);
  });
});

describe("a long file", () => {
  const item = (i) =>
    `- name: c${i}\n  # - a comment\n  route:\n  - a\n  - b\n  window: *w\n  rate: ${i + 1}\n`;
  const items = Array.from({ length: 450 }, (_, i) => item(i)).join("");
  const text = `${modelText({ channels: undefined, defaults: "{ window: &w 4 }" })}channels:\n${items}name: long\n`;

  it("is read in slices, with the same outcome as whole", () => {
    expect(slicesOf(text)).toHaveLength(3);
    expect(parseModel(text)).toEqual(modelFromDocument(parse(text, { maxAliasCount: -1 })));
  });

  it("has the right lines and keys in its errors", () => {
    const faulty = `${text.replace("rate: 201\n", "rate: -1\n").replace("rate: 440\n", "name: again\n")}acks: none\npackets: imix\n`;
    const lineOf = (part) => faulty.split("\n").findIndex((line) => line.includes(part)) + 1;
    expect(problemsOf(faulty).map(({ line, key }) => [line, key])).toEqual([
      [lineOf("rate: -1"), "channels[200].rate"],
      [lineOf("c439"), "channels[439].rate"],
      [lineOf("again"), "channels[439].name"],
      [lineOf("acks"), "acks"],
      [lineOf("imix"), "packets"],
    ]);
  });
});
