import * as z from "zod";
import { LIMITS } from "../../model/limits.js";
import { findWord, listOf, nearestWord, quote, suggest } from "../../model/words.js";
import { entriesOf, isMapping, type Mapping } from "../plain-data.js";
import { type Path, type Problems, REPEATED_KEY, TOO_DEEP } from "../problems.js";

/** What a schema gives, with null in place of each part whose fault has been told. */
export type Checked<S> =
  S extends z.ZodOptional<infer Inner>
    ? Checked<Inner>
    : S extends z.ZodArray<infer Item>
      ? Checked<Item>[] | null
      : S extends z.ZodRecord<z.ZodString, infer Value>
        ? Map<string, Checked<Value>> | null
        : S extends z.ZodObject<infer Shape, z.core.$strict>
          ? Fields<Shape> | null
          : S extends z.ZodUnion<
                readonly [infer Word extends z.ZodType, infer Full extends z.ZodType]
              >
            ? Checked<Word> | Checked<Full>
            : z.output<S> | null;

export type Fields<Shape> = { [Key in keyof Shape]?: Checked<Shape[Key]> };

/**
 * Reads data by a schema. Unlike zod's own `parse`, it takes keys in any letter case and keeps the
 * sound parts of faulty data, so that they can still be checked against each other.
 * A union must be of a single value and the mapping that it is short for.
 */
export function checkSchema<S extends z.ZodType>(schema: S, data: unknown, problems: Problems) {
  return check(schema, data, [], problems) as Checked<S>;
}

function check(schema: z.core.$ZodType, data: unknown, path: Path, problems: Problems): unknown {
  if (path.length > LIMITS.nesting) problems.stop(path.slice(0, 2), TOO_DEEP);
  if (data === null || data === undefined)
    return problems.add(path, "has no value; give one or remove it");
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case "optional":
      return check(def.innerType, data, path, problems);
    case "union":
      return check(def.options[typeof data === "object" ? 1 : 0], data, path, problems);
    case "object":
      return checkMapping(def.shape, data, path, problems);
    case "record":
      return checkRecord(def.valueType, data, path, problems);
    case "array":
      if (!Array.isArray(data)) {
        return problems.add(
          path,
          `expected a list, in [a, b] or with "- " before each item, not ${described(data)}`,
        );
      }
      return Array.from(data, (item, i) => check(def.element, item, [...path, i], problems));
    default: {
      if (typeof data === "object")
        return problems.add(path, `expected a single value, not ${described(data)}`);
      const result = z.safeParse(schema, data);
      return result.success ? result.data : problems.add(path, result.error.issues[0].message);
    }
  }
}

function checkMapping(shape: z.core.$ZodShape, data: unknown, path: Path, problems: Problems) {
  const known = Object.keys(shape);
  if (!isMapping(data)) {
    return problems.add(
      path,
      `expected "key: value" pairs (${listOf(known, 9)}), not ${described(data)}`,
    );
  }
  const fields: Mapping = {};
  const unknown: string[] = [];
  for (const [typed, value] of Object.entries(data)) {
    if (value === undefined) continue;
    const key = findWord(typed, known);
    if (key === undefined) unknown.push(typed);
    else if (key in fields) problems.add([...path, typed], REPEATED_KEY);
    else fields[key] = check(shape[key], value, [...path, key], problems);
  }
  for (const typed of unknown) {
    const [word] = typed.split(":");
    const unspaced = typed !== word && findWord(word, known);
    const offered = known.filter((key) => key !== "$schema");
    const mend = unspaced ? "put a space after the colon" : suggest(typed, offered);
    problems.add([...path, typed], `unknown key; ${mend}`);
    // The key that was meant is not missing as well.
    const meant = unspaced || nearestWord(typed, offered);
    if (meant) fields[meant] ??= null;
  }
  for (const key of known) {
    if (key in fields || shape[key]._zod.optin === "optional") continue;
    fields[key] = problems.add([...path, key], `is missing; add "${key}"`);
  }
  return fields;
}

/** Values by name, in their typed order. A list of mappings keeps that order in any program. */
function checkRecord(schema: z.core.$ZodType, data: unknown, path: Path, problems: Problems) {
  const parts = [data].flat();
  if (!parts.every(isMapping)) {
    return problems.add(path, `expected "name: value" pairs, not ${described(data)}`);
  }
  const values = new Map<string, unknown>();
  for (const [name, value] of parts.flatMap(entriesOf)) {
    if (value === undefined) continue;
    if (values.has(name)) problems.add([...path, name], REPEATED_KEY);
    else values.set(name, check(schema, value, [...path, name], problems));
  }
  return values;
}

function described(data: unknown): string {
  if (Array.isArray(data)) return "a list";
  return isMapping(data) ? "keys and values" : quote(data);
}
