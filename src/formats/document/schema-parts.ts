/** What the schemas of all kinds of model file are made of. */
import * as z from "zod";
import { attempt, PacketloopError } from "../../model/errors.js";
import { type Dimension, parseNonNegative, parsePositive } from "../../model/units.js";
import { chooseWord } from "../../model/words.js";

/** The version of the file format that this release reads and writes. */
export const FORMAT = 1;

const typed = z.union([z.string(), z.number(), z.boolean()], "expected text or a finite number");

/** A single value, read by one of the readers that `--set` uses too. */
export function scalar<T>(read: (value: unknown) => T) {
  return typed.transform((input, context): T => {
    const outcome = attempt(() => read(input));
    if (!(outcome instanceof PacketloopError)) return outcome;
    context.issues.push({ code: "custom", message: outcome.message, input });
    return z.NEVER;
  });
}

/** For the JSON Schema: a number, or text that begins with one and so may have a unit. */
export function numberOr(number: object, ...words: string[]) {
  const withUnit = { type: "string", pattern: "^\\+?\\.?[0-9]" };
  return {
    anyOf: [{ type: "number", ...number }, withUnit, ...words.map((word) => ({ const: word }))],
  };
}

export function positive(dimension: Dimension) {
  return scalar((value) => parsePositive(value, dimension)).meta(numberOr({ exclusiveMinimum: 0 }));
}

export function nonNegative(dimension: Dimension) {
  return scalar((value) => parseNonNegative(value, dimension)).meta(numberOr({ minimum: 0 }));
}

export function keyword<T extends string>(words: readonly T[], what: string) {
  return scalar((value) => chooseWord(value, words, what)).meta({ enum: [...words] });
}

export const name = scalar((value) => {
  if (String(value).trim() === "") throw new PacketloopError("a name cannot be blank; give one");
  return String(value);
});

/** The keys of every model file. */
export const header = {
  $schema: z.string().optional(),
  format: positive("number").optional(),
  name: name.optional(),
};
