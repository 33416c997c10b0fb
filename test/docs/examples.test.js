/** Every example of the manual, run against the build, in a scratch folder for each page. */
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parseModel } from "../../src/index.js";
import { PAGES } from "./pages.js";

const ROOT = process.cwd();
const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
const NPM_LINES = ["ci", "pack", "link", "start", "test"].concat(
  Object.keys(scripts).map((name) => `run ${name}`),
);

// The real npx takes a second to start. npm lines would run this suite again, so they are only checked.
// A sweep takes seconds, so it gets a coarser precision and fewer replications.
const PRELUDE = `set -euo pipefail
npx() {
  [ "$1" = packetloop ]
  shift
  if [ "$1" = sweep ]; then set -- "$@" --precision 50% --replications 3; fi
  node_modules/packetloop/dist/cli/main.js "$@"
}
npm() { [[ "$*" =~ ^(${NPM_LINES.join("|")})( |$) ]] || { echo "no such: npm $*" >&2; false; }; }
`;

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "packetloop-docs-"));
  cpSync("models", join(folder, "models"), { recursive: true });
  for (const name of ["runs", "node_modules"]) mkdirSync(join(folder, name));
  symlinkSync(ROOT, join(folder, "node_modules/packetloop"));
  return folder;
}

function expectSuccess(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/\b(NaN|undefined)\b/);
}

const CHECKS = {
  sh: (code, folder) => expectSuccess(folder, "bash", "-c", PRELUDE + code),
  js(code, folder) {
    writeFileSync(join(folder, "example.mjs"), code);
    expectSuccess(folder, process.execPath, "example.mjs");
  },
  /** A model that opens with a comment such as `# office.yaml` is saved, for the commands below it. */
  yaml(code, folder) {
    expect(parseModel(code).kind).toMatch(/network|queueing/);
    const name = /^# ([\w-]+\.yaml)\n/.exec(code)?.[1];
    if (name) writeFileSync(join(folder, name), code);
  },
};

for (const { file, blocks } of PAGES) {
  const examples = blocks.filter(({ language }) => language !== "text");
  if (examples.length === 0) continue;
  describe(file, () => {
    let folder;
    beforeAll(() => {
      folder = scratchFolder();
    });
    afterAll(() => rmSync(folder, { recursive: true }));
    test.each(examples)("$language at $place", ({ language, code }) => {
      expect(Object.keys(CHECKS), 'mark a block that is not to run as "text"').toContain(language);
      CHECKS[language](code, folder);
    });
  });
}
