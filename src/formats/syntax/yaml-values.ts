import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type ParsedNode,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { LIMITS } from "../../model/limits.js";
import { quote } from "../../model/words.js";
import { entriesOf, isMapping, type Mapping, put } from "../plain-data.js";
import { type Path, type Problems, REPEATED_KEY, TOO_DEEP } from "../problems.js";
import type { Slice } from "./yaml-slices.js";

export const NUMBER_LISTS = /\b(?:values|weights|speedup)\b/i;

/** Turns YAML syntax trees into plain data in which every scalar is the text that was typed. */
export class YamlValues {
  /** The line in the file of an offset in the tree at hand. */
  lineAt: (offset: number) => number = () => 1;
  continues: Slice["continues"];
  private readonly anchors = new Map<string, { value: unknown; size: number }>();
  private values = 0;
  private aliasedValues = 0;

  constructor(private readonly problems: Problems) {}

  of(node: ParsedNode | null, path: Path): unknown {
    if (node === null) return null;
    if (path.length > LIMITS.nesting) this.problems.stop([], TOO_DEEP, this.lineAt(node.range[0]));
    if (isAlias(node)) return this.aliased(node, path);
    const before = this.values++;
    let value: unknown;
    if (isMap(node)) value = this.mapping(node, path);
    else if (isSeq(node)) value = this.list(node, path);
    else value = node.type === "PLAIN" && node.source === "" ? null : node.source;
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.values - before });
    return value;
  }

  private aliased({ source, range }: Alias.Parsed, path: Path): unknown {
    const anchor = this.anchors.get(source);
    if (!anchor) {
      const message = `no anchor ${quote(`&${source}`)} is complete before this alias; define it above, or put the text in quotes`;
      return this.problems.stop(path, message, this.lineAt(range[0]));
    }
    this.values += anchor.size;
    this.aliasedValues += anchor.size;
    if (this.aliasedValues <= LIMITS.aliasedValues) return anchor.value;
    const message = `aliases stand for more than ${LIMITS.aliasedValues.toLocaleString("en-US")} values; put what is common under "defaults"`;
    return this.problems.stop(path, message, this.lineAt(range[0]));
  }

  private list({ items }: YAMLSeq.Parsed, path: Path): unknown[] {
    const { continues } = this;
    const first = path.length === 1 && path[0] === continues?.key ? continues.itemsBefore : 0;
    const values = items.map((item, i) => this.of(item, [...path, first + i]));
    return NUMBER_LISTS.test(String(path.at(-1))) ? rejoined(items, values) : values;
  }

  private mapping(node: YAMLMap.Parsed, path: Path): Mapping {
    const mapping: Mapping = {};
    let last: { key: string; end: number } | undefined;
    for (const { key: keyNode, value } of node.items) {
      const [start, end] = keyNode.range;
      const key = this.of(keyNode, path);
      if (typeof key !== "string") {
        this.problems.add(path, "a key must be a word, as in `window: 8`", this.lineAt(start));
      } else if (value === null && start - 1 === last?.end && /^\d/.test(key)) {
        // YAML reads {capacity: 1,200} as two keys. Joined again, the number gets its own message.
        put(mapping, last.key, `${mapping[last.key]},${key}`);
        last.end = end;
      } else if (Object.hasOwn(mapping, key)) {
        this.problems.add([...path, key], REPEATED_KEY, this.lineAt(start));
      } else {
        put(mapping, key, this.of(value, [...path, key]));
        last =
          isScalar(value) && /\d$/.test(value.source) ? { key, end: value.range[1] } : undefined;
      }
    }
    return Object.hasOwn(mapping, "<<") ? merged(mapping) : mapping;
  }
}

/**
 * YAML reads [64, 1,500] as three numbers. Where the other commas have a space after them, or a
 * unit follows, as in [1,500 B], the halves are joined again, for the number to get its message.
 */
function rejoined(items: ParsedNode[], values: unknown[]): unknown[] {
  const isTight = (i: number) => items[i].range[0] - 1 === items[i - 1].range[1];
  const isSpaced = items.some((_, i) => i > 0 && !isTight(i));
  const split = isSpaced ? /\d,\d[^,]*$/ : /\d,\d{3} ?[a-df-z][^,]*$/i;
  const whole: unknown[] = [];
  values.forEach((value, i) => {
    const pair = i > 0 && isTight(i) && isScalar(items[i - 1]) && isScalar(items[i]);
    if (pair && split.test(`${values[i - 1]},${value}`)) whole.push(`${whole.pop()},${value}`);
    else whole.push(value);
  });
  return whole;
}

/** `<<: *common` supplies the keys that a mapping lacks; of several, the first wins. */
function merged(mapping: Mapping): Mapping {
  const parents = [mapping["<<"]].flat();
  if (!parents.every(isMapping)) return mapping;
  const whole: Mapping = {};
  for (const [key, value] of [...parents.reverse(), mapping].flatMap(entriesOf)) {
    if (key !== "<<") put(whole, key, value);
  }
  return whole;
}
