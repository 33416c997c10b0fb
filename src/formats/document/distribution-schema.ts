import * as z from "zod";
import { type Distribution, SHAPES } from "../../model/distribution.js";
import { PacketloopError } from "../../model/errors.js";
import { type Dimension, parseWhole, splitQuantity } from "../../model/units.js";
import { chooseWord } from "../../model/words.js";
import { keyword, nonNegative, positive, scalar } from "./schema-parts.js";

export type Family = Distribution["distribution"];

const MOST_STAGES = 1000;

export const PARAMETERS = {
  ...(Object.fromEntries(SHAPES.map((shape) => [shape, ["mean"]])) as Record<
    (typeof SHAPES)[number],
    ["mean"]
  >),
  imix: ["mean"],
  uniform: ["min", "max"],
  erlang: ["mean", "stages"],
  hyperexponential: ["mean", "cv"],
  lognormal: ["mean", "cv"],
  pareto: ["mean", "shape"],
  mixture: ["parts"],
  empirical: ["values", "weights"],
} as const satisfies Record<Family, readonly string[]>;

const FAMILIES = Object.keys(PARAMETERS) as Family[];
const family = keyword(FAMILIES, "distribution");

const familyAlone = scalar((value) => {
  if (!splitQuantity(value)) return chooseWord(value, FAMILIES, "distribution");
  throw new PacketloopError(
    `a number alone could be a mean or a constant; write { mean: ${value} } or { distribution: constant, mean: ${value} }`,
  );
}).meta({ enum: FAMILIES });

function parametersIn(dimension: Dimension) {
  return {
    distribution: family.optional(),
    mean: positive(dimension).optional(),
    min: nonNegative(dimension).optional(),
    max: positive(dimension).optional(),
    stages: scalar((value) => parseWhole(value, 1, MOST_STAGES)).optional(),
    cv: nonNegative("number").optional(),
    shape: positive("number").optional(),
    values: z.array(nonNegative(dimension)).optional(),
    weights: z.array(nonNegative("fraction")).optional(),
  };
}

const weight = positive("fraction").optional();

export type PartShape = ReturnType<typeof parametersIn> & {
  weight: typeof weight;
  parts: z.ZodOptional<z.ZodArray<z.ZodObject<PartShape, z.core.$strict>>>;
};

/** A distribution of sizes or of times: a family's name alone, or with its parameters. */
export function distributionSchema(dimension: Dimension) {
  const parameters = parametersIn(dimension);
  const part: z.ZodObject<PartShape, z.core.$strict> = z.strictObject({
    ...parameters,
    weight,
    get parts() {
      return z.array(part).optional();
    },
  });
  return z.union([familyAlone, z.strictObject({ ...parameters, parts: z.array(part).optional() })]);
}
