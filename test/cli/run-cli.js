import { Readable } from "node:stream";
import { run } from "../../src/cli/program.js";

/** Runs a command line in this process. `input` is its standard input. */
export async function cli(line, input = "") {
  const seen = { out: "", err: "" };
  const status = await run(Array.isArray(line) ? line : line.split(" "), {
    input: () => Readable.from([Buffer.from(input)]),
    out: (text) => {
      seen.out += text;
    },
    err: (text) => {
      seen.err += text;
    },
  });
  return { status, ...seen };
}

export async function json(line, input) {
  const { status, out, err } = await cli(`${line} --format json`, input);
  if (status !== 0) throw new Error(err);
  return JSON.parse(out);
}

/** One link that serves 10 packets a second, with the channel on line 6. */
export function oneLink(channel = "route: [a, b], window: unlimited, rate: 5") {
  return `packets: { distribution: exponential, mean: 1000 }
acks: { mode: instant }
links:
  - { between: [a, b], capacity: 10 kbit/s }
channels:
  - { name: web, ${channel} }
`;
}
