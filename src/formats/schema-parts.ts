/** What the schemas of all kinds of model file are made of. */
import { z } from "zod";
import { attempt, PacketloopError } from "../model/errors.js";
import { type Dimension, parseNonNegative, parsePositive } from "../model/units.js";
import { chooseWord } from "../model/words.js";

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

export function positive(dimension: Dimension) {
  return scalar((value) => parsePositive(value, dimension));
}

export function nonNegative(dimension: Dimension) {
  return scalar((value) => parseNonNegative(value, dimension));
}

export function keyword<T extends string>(words: readonly T[], what: string) {
  return scalar((value) => chooseWord(value, words, what)).meta({ examples: [...words] });
}

export const name = scalar((value) => {
  if (String(value).trim() === "") throw new PacketloopError("a name cannot be blank; give one");
  return String(value);
});

/** The keys of every model file. */
export const header = {
  $schema: z.string().optional(),
  format: z.literal([FORMAT, String(FORMAT)]).optional(),
  name: name.optional(),
};
