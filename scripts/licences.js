import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licences of the packages that these files belong to. */
export function licencesOf(files) {
  const folders = files.flatMap((file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const licences = [...new Set(folders)].sort().map(licenceIn);
  return ["bundle.js includes code from these packages.\n", ...licences].join("\n");
}

function licenceIn(folder) {
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const { name, version } = JSON.parse(read("package.json"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file`);
  return `==== ${name} ${version}\n\n${read(file).trim()}\n`;
}
