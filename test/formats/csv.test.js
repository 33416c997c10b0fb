import { describe, expect, test } from "vitest";
import { looksLikeTable, readTable } from "../../src/formats/import/csv/read-table.js";
import { attempt } from "../../src/model/errors.js";

const read = (text, options = {}, file = "t.csv") => readTable({ file, text }, options);
const refusal = (text, options) => attempt(() => read(text, options)).message;
const notes = (text, options) => read(text, options).notes.join("\n");
const links = (...given) =>
  read(...given).links.map((link) => [...link.between, link.capacity, link.delay]);
const demands = (...given) => read(...given).channels.map(({ from, to, rate }) => [from, to, rate]);
const bits = (bitsPerSecond) => ({ bitsPerSecond });

describe("links", () => {
  const HEAD = "from,to,capacity (Mbit/s),delay (ms)";
  const BODY = "NO,01,10,0.5\n1.10,Zürich,2.5,3\n";
  const CLEAN = `${HEAD}\n${BODY}`;
  const EXPECTED = [
    ["NO", "01", 10e6, 0.0005],
    ["1.10", "Zürich", 2.5e6, 0.003],
  ];

  test.each(
    Object.entries({
      clean: CLEAN,
      tabs: CLEAN.replaceAll(",", "\t"),
      bars: CLEAN.replaceAll(",", " | "),
      spaces: `from  to bw_Mbps delay_ms\n${BODY.replaceAll(",", "   ")}`,
      "a sep= line": `sep=:\n${CLEAN.replaceAll(",", ":")}`,
      "decimal commas": `${HEAD.replaceAll(",", ";")}\nNO;01;10;0,5\n1.10;Zürich;2,5;3`,
      "quoted decimal commas": `${HEAD}\nNO,01,10,"0,5"\n1.10,Zürich,"2,5",3`,
      quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
      "spaces round quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
      "names kept as formulas": CLEAN.replace(",01,", ',="01",'),
      "a mark and Windows line ends": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
      "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "no-break spaces": CLEAN.replaceAll(",", "\u00a0,\u00a0").replace(" (", "\u00a0("),
      "decomposed accents": CLEAN.normalize("NFD"),
      "a title and comments": `Our links, 2026\n# from, to\n\n${HEAD}\n# core\n${BODY}`,
      "a header as a comment": `# ${CLEAN}`,
      "blank rows and columns": `,,,\n${CLEAN.replace(/^(?=.)/gm, ",").replaceAll("\n", ",,\n\n")}`,
      "totals and a footnote": `${CLEAN}Total,,12.5,\nSource: the planning office\n`,
      "a repeated header": `${CLEAN}${HEAD}\n`,
      capitals: `${HEAD.toUpperCase()}\n${BODY}`,
      "other words": `Source Node,Target Node,Bandwidth in Mbps,One-way latency [ms]\n${BODY}`,
      "snake case": `src_id,dst_id,link_speed_mbit_s,delay_ms\n${BODY}`,
      "camel case": `nodeA,nodeB,capacityMbps,delayMs\n${BODY}`,
      "units alone": `a,b,Mbit/s,ms\n${BODY}`,
      "a row of units": `from,to,capacity,delay\n,,Mbit/s,[ms]\n${BODY}`,
      "units in cells": "from,to,speed,delay\nNO,01,10Mbps,500 µs\n1.10,Zürich,2500 kbit/s,3ms",
      "a column of units":
        "from,to,speed,unit,delay_ms\nNO,01,10,Mbps,0.5\n1.10,Zürich,2500,kbps,3",
      lengths: "from,to,capacity_Mbps,length_km\nNO,01,10,100\n1.10,Zürich,2.5,600",
      "full-width brackets and digits": CLEAN.replaceAll("(", "（")
        .replaceAll(")", "）")
        .replace(",10,", ",１０,"),
      "a row of dashes": `${HEAD}\n,,-,-\n${BODY}`,
      "a fence": ["```csv", CLEAN, "```"].join("\n"),
    }),
  )("are the same with %s", (_, text) => {
    expect(looksLikeTable(text)).toBe(true);
    expect(links(text)).toEqual(EXPECTED);
  });

  test("a unit comes from the cell, then the header, then the option", () => {
    const options = { capacityUnit: "kbit/s" };
    expect(links("from,to,capacity\na,b,5\nb,c,5 Gbps", options).map((link) => link[2])).toEqual([
      5e3, 5e9,
    ]);
    expect(links(CLEAN, options)).toEqual(EXPECTED);
    expect(refusal(CLEAN, { capacityUnit: "ms" })).toMatch(/--capacity-unit: "ms" is no unit/);
  });

  test.each(["BERN", "Bern.", "Ｂｅｒｎ"])("%s beside Bern is told to be another node", (name) => {
    expect(notes(`from,to\na,Bern\n${name},b`)).toContain(`"${name}" is not "Bern"`);
  });

  test("assumed units and ignored columns are told", () => {
    const told = notes("from,to,capacity,delay,owner\na,b,5,1,us");
    expect(told).toMatch(/capacities with no unit are taken as bit\/s.*--capacity-unit/);
    expect(told).toMatch(/delays with no unit are taken as seconds/);
    expect(told).toMatch(/column "owner" is ignored/);
    expect(notes(CLEAN)).toBe("");
  });
});

describe("numbers", () => {
  const table = (separator, cells) =>
    ["from to capacity".split(" "), ...cells.map((cell, i) => ["a", i, `"${cell}"`])]
      .map((row) => row.join(separator))
      .join("\n");

  test.each([
    [",", ["1.200"], 1.2],
    [",", ["1,200", "2.5"], 1200],
    [",", ["1,200", "1,000,000"], 1200],
    [";", ["1,200", "2,5"], 1.2],
    [";", ["1.200", "2.5"], 1.2],
    [";", ["1.200", "1.000,5"], 1200],
    [";", ["0,125"], 0.125],
    [";", ["1\u202f200,5"], 1200.5],
    [";", ["1'200"], 1200],
    [";", ["1,20E+03"], 1200],
  ])("with %j, the first of %j is %d", (separator, cells, value) => {
    expect(links(table(separator, cells))[0][2]).toBe(value);
  });

  test.each([
    [",", ["1,200"]],
    [";", ["1,200"]],
    [";", ["1.200"]],
    ["\t", ["1.200", "2,5"]],
    [",", ["1,200", "2,5", "2.5"]],
  ])("with %j, the first of %j is ambiguous", (separator, cells) => {
    expect(refusal(table(separator, cells))).toMatch(
      /t.csv:2: capacity: .*"1[.,]200".*write 1200 or 1\.2$/,
    );
  });
});

describe("channels", () => {
  test("take rates, bit rates, intervals, windows and sizes", () => {
    const text =
      "flow,src,dst,demand,interarrival (ms),window,packet size [B]\nx,a,b,30,,8,100\ny,a,c,2 Mbit/s,,hops,\nz,b,c,,20,,";
    expect(read(text).channels).toMatchObject([
      { name: "x", from: "a", to: "b", rate: 30, window: 8, packetLength: 800, line: 2 },
      { name: "y", rate: bits(2e6), window: "hops" },
      { name: "z", rate: 50 },
    ]);
  });

  test.each(["a > b > c", "a->b->c", "a-b-c", "a b c", '"a, b, c"', "a;b;c", "a → b → c"])(
    "take the route %s",
    (route) => {
      expect(read(`name,route,rate\nx,${route},1`).channels).toMatchObject([
        { from: "a", to: "c", route: ["a", "b", "c"] },
      ]);
    },
  );

  test("a bandwidth is a rate beside a window, or in a file of demands", () => {
    expect(demands("from,to,bandwidth (kbps),window\na,b,5,8")).toEqual([["a", "b", bits(5e3)]]);
    expect(demands("from,to,bandwidth (kbps)\na,b,5", {}, "demands.csv")).toEqual([
      ["a", "b", bits(5e3)],
    ]);
  });
});

test("nodes take degrees or plain coordinates", () => {
  expect(read("City;Lat;Lon\nLima;12,046 S;77,043° W").nodes).toEqual([
    { name: "Lima", position: { x: -77.043, y: -12.046, isGeographic: true } },
  ]);
  expect(read("id,x,y\n01,300,-4\nTotal,300,-4").nodes).toEqual([
    { name: "01", position: { x: 300, y: -4, isGeographic: false } },
  ]);
});

describe("a matrix", () => {
  const BODY = "NO,-,1,2\nTO,3,0,\n01,,4.5,x\n";
  const EXPECTED = [
    ["NO", "TO", bits(1e3)],
    ["NO", "01", bits(2e3)],
    ["TO", "NO", bits(3e3)],
    ["01", "TO", bits(4.5e3)],
  ];

  test.each(
    Object.entries({
      "a unit in the corner": `from (kbit/s),NO,TO,01\n${BODY}`,
      "a unit in the title": `Busy hour traffic in kbps,,,\n\n,NO,TO,01\n${BODY}`,
      "a row of units": `,NO,TO,01\n,kbps,kbps,kbps\n${BODY}`,
      "no corner": `# kbps\nNO,TO,01\n${BODY}`,
      "blank columns": `kbps,NO,TO,01\n${BODY}`.replace(/^(?=.)/gm, ",").replaceAll(",", ",,"),
      "other letter case along the top": `KBPS,no,to,01\n${BODY}`,
      remarks: `kbps,NO,TO,01,Remarks\n${BODY.replaceAll("\n", ",checked\n")}`,
      "another order": "kbps,01,NO,TO\nTO,,3,\n01,,,4.5\nNO,2,,1",
      totals: "kbps,NO,TO,01,Total\nNO,,1,2,3\nTO,3,,,3\n01,,4.5,,4.5\nSum,3,5.5,2,10.5",
      "destinations down the side": "to \\ from (kbps),NO,TO,01\nNO,,3,\nTO,1,,4.5\n01,2,,",
    }),
  )("is the same with %s", (_, text) => {
    expect(demands(text).sort()).toEqual([...EXPECTED].sort());
  });

  test("may be oblong, and takes its unit from the option", () => {
    expect(demands(",c,d\na,1,\nb,,2", { rateUnit: "Mbps" })).toEqual([
      ["a", "c", bits(1e6)],
      ["b", "d", bits(2e6)],
    ]);
  });

  test("tells what it leaves out", () => {
    expect(notes(",a,b,total\na,7,1,8\nb,1,0,1")).toMatch(
      /"total" is taken as totals.*packets\/s.*itself is left out \(line 2\)/s,
    );
  });
});

test.each([
  ["", /is empty/],
  ["a1,b1,10\nb1,c1,10", /no header was found/],
  ["1,2,10\n2,3,10\n3,1,10", /no header was found/],
  ["from,to,capacity\n", /add a row/],
  ["from,to,capacity\na,b,1,5", /:2: "5" lies past the header's last column/],
  ['from,to,capacity\na,b,1\n"c,d,1\ne,f,1', /:3: a quote/],
  ["from,to,capacity\na,b,1\nNew York;Boston;1", /:3: to: the name is missing/],
  ["from,to,capacity\na,#REF!,1", /formula's error/],
  ["from,to,capacity\na,b,01.02.2026", /not one number/],
  ["from,to,capacity (ms)\na,b,1", /"ms" is no unit of capacities/],
  ["FROM,TO,CAPACITY (MB/S)\na,b,1", /could be bits or bytes/],
  ["from,to,capacity,speed\na,b,1,2", /both mean "capacity"/],
  ["from,to,capacity\na\0,b,1", /control character/],
  ["from,to,rate,delay\na,b,1,2", /links or channels/],
  ["from,to,route\na,c,a b", /ends at "b", not "c"/],
  ["from,to,window (bytes)\na,b,65535", /a window counts packets/],
  ["name,lat,lon\na,91,0", /from -90 to 90/],
  [",a,b,b\na,0,1,2\nb,1,0,0", /two columns are named "b"/],
  [",a,b\na,0,1,5\nb,1,0", /:2: "5" is in a column with no name/],
  ["Capacity,a,b\na,0,1\nb,1,0", /does not head a traffic matrix/],
  ["Traffic in thousands\n,a,b\na,0,1\nb,1,0", /scales the numbers/],
])("%j is refused", (text, message) => {
  expect(refusal(text)).toMatch(message);
});

test("a table with no header is still a table, to be told what it lacks", () => {
  expect(looksLikeTable("p,q,10\nq,r,10\n")).toBe(true);
});

test("titles that look like YAML's keys leave a table a table", () => {
  expect(looksLikeTable("Site: Leeds\nYear: 2024\nUnit: none\nfrom,to,capacity\na,b,1\n")).toBe(
    true,
  );
});

test("all of a file's errors come at once, with their lines", () => {
  const text =
    'Links\r\n\r\nfrom,to,capacity,note\r\na,b,fast,"two\r\nlines"\r\nb,,1,\r\n\r\nc,d,-1,';
  expect(attempt(() => read(text)).problems.map(({ line }) => line)).toEqual([4, 6, 8]);
});

test.each([
  "links:\n  - { from: a, to: b, capacity: 5 }\nchannels:\n  - route: [a, b]\n",
  "stations: [{ name: a }, { name: b }]\nchains: [{ rate: 1, service: { a: 1 } }]\n",
  "name: Two towns\nedges: [from, to, capacity, delay]\n",
  "edges:\n  - [a, b, 10]\n  - [b, c, 10]\n",
  'graph [\n  node [ id 0 label "a" ]\n  edge [ source 0 target 1 ]\n]',
  '<graphml><edge source="a" target="b"/></graphml>',
  "?SNDlib native format\nNODES (\n a ( 1 2 )\n)",
])("%j is no table", (text) => {
  expect(looksLikeTable(text)).toBe(false);
});
