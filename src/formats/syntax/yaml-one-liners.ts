import { isMapping, type Mapping } from "../plain-data.js";
import type { Slice } from "./yaml-slices.js";
import { NUMBER_LISTS } from "./yaml-values.js";

/** No quotes, comments, anchors or tags: nothing that YAML gives a meaning beyond JSON's. */
const ONE_LINER = /^\{(?:[\w ./+%,{}[\]-]|: ){0,4000}\}$/;
/** JSON.parse would lose the order of these. */
const NUMBER_AS_KEY = /[{, ]\d+ *:/;
const WORDS = /\w[\w./+%-]*(?: [\w./+%-]+)*/g;

/**
 * Long lists are mostly written by programs, as `- { key: value }` lines. With quotes round their
 * words these are JSON, which parses far faster. Undefined if the slice holds anything else.
 */
export function readOneLiners({ text, continues }: Slice): Mapping | undefined {
  if (!continues) return undefined;
  const lines = text.trimEnd().split("\n").slice(1);
  const dash = lines[0].slice(0, lines[0].indexOf("-") + 1).concat(" ");
  const items = lines.map((line) => (line.startsWith(dash) ? line.slice(dash.length) : ""));
  if (!items.every((item) => ONE_LINER.test(item) && !NUMBER_AS_KEY.test(item))) return undefined;
  // A comma that may stand within a number needs the full reader.
  if (items.some((item) => /\d,\d/.test(item) && NUMBER_LISTS.test(item))) return undefined;
  let list: unknown[];
  try {
    list = items.map((item) => JSON.parse(item.replace(WORDS, '"$&"')));
  } catch {
    return undefined;
  }
  // JSON.parse passes over a repeated key, which must be told.
  const keysTyped = items.join().split(":").length - 1;
  return keysIn(list) === keysTyped ? { [continues.key]: list } : undefined;
}

function keysIn(value: unknown): number {
  if (isMapping(value)) return Object.keys(value).length + keysIn(Object.values(value));
  return Array.isArray(value) ? value.reduce((sum, item) => sum + keysIn(item), 0) : 0;
}
