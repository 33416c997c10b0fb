/** Reading a model file, in this process. */
import { median } from "simple-statistics";
import { parse, stringify } from "yaml";
import { formatModel, generate, parseModel } from "../../dist/index.js";
import { interleaved, printTable, timed } from "../measure.js";

const STYLES: Record<string, (channels: number) => string> = {
  "YAML, one line an item": (channels) => formatModel(generate({ channels })),
  "YAML, one line a key": (channels) => blockStyle(formatModel(generate({ channels }))),
  JSON: (channels) => formatModel(generate({ channels }), { format: "json" }),
};

/** Item by item, since the library is slow on the whole. */
function blockStyle(text: string): string {
  return text.replace(/^ {2}- \{.*\}\n/gm, (line) =>
    stringify(parse(line)).replace(/^(?=.)/gm, "  "),
  );
}

export async function loading(): Promise<void> {
  const rows = [];
  for (const [style, write] of Object.entries(STYLES)) {
    const texts = [10_000, 100_000].map(write);
    const times = await interleaved(
      texts.map((text) => () => timed(() => parseModel(text))),
      3,
    );
    const [small, large] = times.map((trials) => median(trials));
    rows.push({
      File: style,
      "10,000 channels, s": small.toFixed(2),
      "100,000 channels, s": large.toFixed(2),
      ratio: (large / small).toFixed(1),
    });
  }
  printTable(rows);
}
