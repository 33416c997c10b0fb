import { LIMITS } from "../../model/limits.js";
import { foldWord } from "../../model/words.js";
import { isMapping, isSortedKey, keepOrder, type Mapping } from "../plain-data.js";
import { type Path, type Problems, REPEATED_KEY, type Source, TOO_DEEP } from "../problems.js";

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]\n]|[^\s,:{}[\]"]+/g;
/** Past this length, broken JSON is not worth the memory of a second try as YAML. */
const LONGEST_RETRY = 1e6;

/** Reads JSON many times faster than the YAML parser can. Undefined if the text is not JSON. */
export function readJson(text: string, problems: Problems): Source | undefined {
  if (!/^\s*\{\s*"/.test(text)) return undefined;
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    if (text.length <= LONGEST_RETRY || !(error instanceof SyntaxError)) return undefined;
    const position = /position (\d+)/.exec(error.message)?.[1];
    const line = position ? text.slice(0, Number(position)).split("\n").length : undefined;
    problems.stop([], `not valid JSON: ${error.message.replace(/\s+/g, " ")}`, line);
  }
  let keepsDigits = true;
  const reordered = new Map<Set<string>, Path>();
  scan(text, (path, line, token, repeated, siblings) => {
    if (siblings && isSortedKey(String(path.at(-1)))) reordered.set(siblings, path.slice(0, -1));
    if (path.length > LIMITS.nesting) problems.stop([], TOO_DEEP, line);
    if (repeated) problems.add([...path], REPEATED_KEY, line);
    keepsDigits &&= !losesDigits(token);
  });
  if (!keepsDigits) data = JSON.parse(text.replace(TOKEN, (t) => (losesDigits(t) ? `"${t}"` : t)));
  for (const [keys, path] of reordered) {
    const mapping = path.reduce((value, step) => (value as Mapping | null)?.[step], data);
    if (isMapping(mapping)) keepOrder(mapping, keys);
  }
  return { data, linesOf: (paths) => linesIn(text, paths) };
}

/** A name such as 1.10 must stay as typed. */
function losesDigits(token: string): boolean {
  return /^[-\d]/.test(token) && String(Number(token)) !== token;
}

/** `siblings` gathers the keys of the mapping that holds the value, in their order. */
type Visitor = (
  path: Path,
  line: number,
  token: string,
  repeated: boolean,
  siblings?: Set<string>,
) => void;

/** Visits the first token of every value in valid JSON. The path is reused between visits. */
function scan(text: string, visit: Visitor): void {
  const path: (string | number)[] = [];
  const keysSeen: (Set<string> | undefined)[] = [];
  let [line, afterKey, repeated] = [1, false, false];
  for (const [token] of text.matchAll(TOKEN)) {
    const top = path.length - 1;
    const seen = keysSeen[top];
    if (token === "\n") line++;
    else if (token === "}" || token === "]") path.length = keysSeen.length = top;
    else if (seen && !afterKey) {
      const key: string = token.includes("\\") ? JSON.parse(token) : token.slice(1, -1);
      [path[top], afterKey, repeated] = [key, true, seen.has(key)];
      seen.add(key);
    } else {
      if (!seen && top >= 0) path[top] = Number(path[top]) + 1;
      visit(path, line, token, repeated, seen);
      afterKey = repeated = false;
      if (token !== "{" && token !== "[") continue;
      path.push(-1);
      keysSeen.push(token === "{" ? new Set() : undefined);
    }
  }
}

/** The line of each value, or of as much of the way to it as is there. */
function linesIn(text: string, paths: Path[]): (number | undefined)[] {
  const idOf = (path: Path) => foldWord(path.join("."));
  const ways = paths.map((path) => ["", ...path.map((_, i) => idOf(path.slice(0, i + 1)))]);
  const wanted = new Set(ways.flat());
  const lines = new Map<string, number>();
  scan(text, (path, line) => {
    const id = idOf(path);
    if (wanted.has(id)) lines.set(id, line);
  });
  return ways.map((way) => way.map((id) => lines.get(id)).findLast(Boolean));
}
