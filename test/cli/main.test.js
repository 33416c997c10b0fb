/** What only a real process shows. These run the built program. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";

const CHANNELS = 3000;
const LARGE_MODEL = JSON.stringify({
  packets: { distribution: "exponential", mean: 1000 },
  links: [{ between: ["a", "b"], capacity: 1e9 }],
  channels: Array(CHANNELS).fill({ route: ["a", "b"], window: 2, rate: 1 }),
});
const SOLVE = "dist/cli/main.js solve - --method open --format json";

function shell(line) {
  return spawnSync("bash", ["-o", "pipefail", "-c", line], {
    input: LARGE_MODEL,
    encoding: "utf8",
  });
}

test("output larger than a pipe arrives whole", () => {
  const { status, stdout } = shell(`${SOLVE} | cat`);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).channels).toHaveLength(CHANNELS);
});

test("a reader that stops early is no error", () => {
  expect(shell(`${SOLVE} | head -n 1`)).toMatchObject({ status: 0, stdout: "{\n", stderr: "" });
});

test("bad input sets the exit status", () => {
  expect(shell(`${SOLVE} --set rate=-1`)).toMatchObject({ status: 2, stdout: "" });
});

test("compiled code that is unfit or missing, as under another Node, changes nothing", () => {
  const copy = mkdtempSync(join(tmpdir(), "packetloop-"));
  const folder = join(copy, "dist/cli");
  cpSync("dist/cli", folder, { recursive: true });
  for (const name of ["package.json", "models"]) symlinkSync(resolve(name), join(copy, name));
  const cache = readdirSync(folder).find((name) => name.endsWith(".cache"));
  const solve = (main) => spawnSync(main, ["solve", "terminals"], { encoding: "utf8" });
  const expected = { status: 0, stdout: solve("dist/cli/main.js").stdout };
  writeFileSync(join(folder, cache), Buffer.alloc(1000));
  expect(solve(join(folder, "main.js"))).toMatchObject(expected);
  rmSync(join(folder, cache));
  expect(solve(join(folder, "main.js"))).toMatchObject(expected);
  rmSync(copy, { recursive: true });
});
