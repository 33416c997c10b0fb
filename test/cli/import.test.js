import { expect, test } from "vitest";
import { GRAPHML } from "../formats/import/topologies.js";
import { cli, json, oneLink } from "./run-cli.js";

test("the assumptions are told, and head a model that runs", async () => {
  const { status, out, err } = await cli("import - --channels 2", GRAPHML);
  expect(status).toBe(0);
  expect(err).toContain("note: Drew 2 channels");
  expect(out).toMatch(/^# Imported from standard input.\n(#.*\n)*# - Drew 2 channels/);
  expect((await json("solve -", out)).channels).toHaveLength(2);
});

test("JSON has no comments", async () => {
  expect((await json("import -", GRAPHML)).links).toHaveLength(2);
});

test("a model is converted as it is, and takes no flag that would change it", async () => {
  expect((await json("import -", oneLink())).channels).toMatchObject([{ name: "web", rate: 5 }]);
  const { status, err } = await cli("import - --window 3", oneLink());
  expect(status).toBe(2);
  expect(err).toContain("leave out --window");
});

test("every missing file is named", async () => {
  expect((await cli("import none.gml none.csv")).err).toMatch(/none.gml.*\n.*none.csv/);
});
