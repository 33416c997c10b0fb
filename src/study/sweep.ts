import type { Model, ResultOf } from "../model/model.js";
import type { Dimension } from "../model/units.js";

/** A varied key. Values with units are numbers in base units, of `dimension`. */
export interface Axis {
  key: string;
  values: (number | string)[];
  dimension?: Dimension;
}

export interface SweepPoint<M extends Model = Model> {
  set: Record<string, number | string>;
  /** In the order of `methods`. `asked` is the name there, when it is not the result's `method`. */
  results: (ResultOf<M> & { asked?: string })[];
  /** Why some or all of the results are missing. */
  error?: string;
}

export interface Sweep<M extends Model = Model> {
  format: 1;
  axes: Axis[];
  methods: string[];
  /** The first axis changes slowest. */
  points: SweepPoint<M>[];
}
