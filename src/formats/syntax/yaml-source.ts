import {
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type YAMLMap,
} from "yaml";
import { foldWord } from "../../model/words.js";
import { isMapping, type Mapping, put } from "../plain-data.js";
import { type Path, type Problems, REPEATED_KEY, type Source, TOO_DEEP } from "../problems.js";
import { readOneLiners } from "./yaml-one-liners.js";
import { type Slice, slicesOf } from "./yaml-slices.js";
import { YamlValues } from "./yaml-values.js";

interface Tree {
  root: ParsedNode | null;
  lineAt(offset: number): number;
}

const CLEARER_MESSAGES: Record<string, string> = {
  MULTIPLE_DOCS: 'a file holds one model; remove this "---" or split the file',
  TAB_AS_INDENT: "YAML does not allow tabs as indentation; indent with spaces",
  RESOURCE_EXHAUSTION: TOO_DEEP,
  BLOCK_AS_IMPLICIT_KEY:
    'not valid YAML; check the indentation here, and put quotes round text that holds ": "',
};

/** Lines that come along when a model is pasted, and that derail the parser further on. */
const STRAY_LINES: [RegExp, string][] = [
  [/^```/m, "this Markdown fence is no part of the model; remove the lines that start with ```"],
  [/^[ \t]*\/[/*]/m, "a comment starts with #, and JSON has none; change or remove this line"],
];

export function readYaml(text: string, problems: Problems): Source {
  const slices = slicesOf(text);
  const values = new YamlValues(problems);
  const firstSliceOf = new Map<string, Slice>();
  let data: unknown;
  for (const slice of slices) {
    const quick = readOneLiners(slice);
    if (quick && isMapping(data) && append(data, quick, slice).length === 0) continue;
    const tree = treeOf(slice, problems);
    values.lineAt = tree.lineAt;
    values.continues = slice.continues;
    const part = values.of(tree.root, []);
    if (!isMapping(part)) return { data: part, linesOf: () => [] };
    for (const key of Object.keys(part)) {
      if (!firstSliceOf.has(foldWord(key))) firstSliceOf.set(foldWord(key), slice);
    }
    if (!isMapping(data)) data = part;
    else {
      for (const key of append(data, part, slice))
        problems.add([key], REPEATED_KEY, lineIn(tree, [key]));
    }
  }
  return { data, linesOf: (paths) => paths.map(lineFinder(slices, firstSliceOf, problems)) };
}

/** Only the first syntax error is told, as the later ones mostly follow from it. */
function treeOf({ text, linesBefore }: Slice, problems: Problems): Tree {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => linesBefore + lineCounter.linePos(offset).line;
  let document: ReturnType<typeof parseDocument<ParsedNode>>;
  try {
    const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter };
    document = parseDocument(text, options);
  } catch (error) {
    if (error instanceof RangeError) problems.stop([], TOO_DEEP);
    throw error;
  }
  for (const { code, message, pos } of document.errors) {
    for (const [pattern, mend] of STRAY_LINES) {
      const stray = pattern.exec(text);
      if (stray) problems.stop([], mend, lineAt(stray.index));
    }
    const told = CLEARER_MESSAGES[code] ?? `not valid YAML or JSON: ${message.slice(0, 200)}`;
    problems.stop([], told, lineAt(pos[0]));
  }
  return { root: document.contents, lineAt };
}

/** Adds a later slice's data to the whole, and returns the keys that were there already. */
function append(whole: Mapping, part: Mapping, { continues }: Slice): string[] {
  const repeated: string[] = [];
  for (const [key, value] of Object.entries(part)) {
    const list = whole[key];
    if (key === continues?.key && Array.isArray(list) && Array.isArray(value)) list.push(...value);
    else if (Object.hasOwn(whole, key)) repeated.push(key);
    else put(whole, key, value);
  }
  return repeated;
}

/** Parses again just the slice that holds a value. */
function lineFinder(slices: Slice[], firstSliceOf: Map<string, Slice>, problems: Problems) {
  let latest: { slice: Slice; tree: Tree } | undefined;
  return (path: Path): number | undefined => {
    const [key, index] = [foldWord(String(path[0])), path[1]];
    const later = slices.findLast(
      ({ continues }) =>
        continues && foldWord(continues.key) === key && continues.itemsBefore <= Number(index),
    );
    const slice = later ?? firstSliceOf.get(key) ?? slices[0];
    if (latest?.slice !== slice) latest = { slice, tree: treeOf(slice, problems) };
    const skipped = later?.continues?.itemsBefore;
    return lineIn(latest.tree, skipped ? path.with(1, Number(index) - skipped) : path);
  };
}

/** The line of the value, or of as much of the way to it as is there. */
function lineIn({ root, lineAt }: Tree, path: Path): number {
  let node: ParsedNode | null | undefined = root;
  let offset = root?.range[0] ?? 0;
  for (const step of path) {
    if (isSeq(node) && typeof step === "number") {
      node = node.items[step];
      offset = node?.range[0] ?? offset;
    } else if (isMap(node)) {
      const items: YAMLMap.Parsed["items"] = node.items;
      const keys = items.map(({ key }) => (isScalar(key) ? key.source : ""));
      let at = keys.indexOf(String(step));
      if (at < 0) at = keys.map(foldWord).indexOf(foldWord(String(step)));
      if (at < 0) break;
      [node, offset] = [items[at].value, items[at].key.range[0]];
    } else break;
  }
  return lineAt(offset);
}
