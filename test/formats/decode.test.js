import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decode } from "../../src/formats/decode.js";
import { readXml } from "../../src/formats/xml.js";
import { cli, oneLink } from "../cli/run-cli.js";

const TEXT = "name: Zürich – Œuvre €5\nlinks: []\n";

test.each([
  ["utf-8", false],
  ["utf-8", true],
  ["utf-16le", false],
  ["utf-16le", true],
  ["utf-16be", false],
  ["utf-16be", true],
  ["utf-32le", true],
  ["utf-32be", true],
])("%s, with a mark: %s", async (encoding, addBOM) => {
  expect(await decode(iconv.encode(TEXT, encoding, { addBOM }), "f")).toEqual({ text: TEXT });
});

test("Windows-1252 is read, and the guess is told", async () => {
  const bytes = Buffer.from("name: Z\xfcrich \x96 \x8cuvre \x805\nlinks: []\n", "latin1");
  expect(await decode(bytes, "f")).toEqual({
    text: TEXT,
    warning: expect.stringMatching(/"Zürich" on line 1/),
  });
  const model = Buffer.from(oneLink().replace("web", "Zürich"), "latin1");
  expect(await cli("solve -", model)).toMatchObject({
    status: 0,
    out: expect.stringContaining("Zürich"),
  });
});

test("an XML declaration settles the code page", async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-2"?><city>Łódź</city>';
  expect(await decode(iconv.encode(text, "iso-8859-2"), "f")).toEqual({ text });
});

test.each([
  [
    Buffer.concat([Buffer.from("Zürich\n"), Buffer.from("Gen\xe8ve", "latin1")]),
    /f:2: a character is damaged/,
  ],
  [Buffer.from("Z\uFFFDrich"), /f:1: a character is damaged/],
  [Buffer.from("PK\x03\x04"), /save the sheet as CSV/],
  [Buffer.from([1, 0, 0, 0, 0, 0, 7, 9]), /is not text/],
])("what cannot be read is named: %#", async (bytes, message) => {
  await expect(decode(bytes, "f")).rejects.toThrow(message);
});

test("XML gives names without prefixes, text and lines", () => {
  const root = readXml(
    '\n<?xml version="1.0"?>\r\n<g:a xmlns:g="u">\r<b __proto__="x">1 &lt; 2</b></g:a>',
  );
  expect(root).toMatchObject({
    name: "a",
    line: 3,
    children: [{ name: "b", text: "1 < 2", line: 4 }],
  });
  expect(root.children[0].attributes.get("__proto__")).toBe("x");
});

test.each([
  ['<!DOCTYPE a [<!ENTITY x SYSTEM "package.json">]><a>&x;</a>', /never expanded/],
  ['<!DOCTYPE a [<!ENTITY x "ha"><!ENTITY y "&x;&x;">]><a>&y;</a>', /never expanded/],
  [`${"<a>".repeat(65)}${"</a>".repeat(65)}`, /nested more than 64/],
  ["<a>".repeat(100_000), /nested more than 64/],
])("XML is refused: %#", (text, message) => {
  expect(() => readXml(text)).toThrow(message);
});

test.each([
  [`\`\`\`yaml\n${oneLink()}\`\`\`\n`, /:1: this Markdown fence/],
  ['// exported\n{\n "links": []\n}\n', /:1: a comment starts with #/],
])("a pasted line that is no part of the model is named: %#", async (text, message) => {
  expect((await cli("solve -", text)).err).toMatch(message);
});

test("a format number written with a point is the same number", async () => {
  expect((await cli("solve -", `format: 1.0\n${oneLink()}`)).status).toBe(0);
});
