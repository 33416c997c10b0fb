/** Lists the terms of a merge: result[i + j] has a term left[i] × right[j]. */
import type { Table } from "./tree-leaves.js";
import { chainsOfBoth, type Merge } from "./tree-plan.js";

/** How far one step moves in each of the three tables. */
export interface Strides {
  left: number;
  right: number;
  result: number;
}

/** Takes `count` terms, evenly spaced from the three entries given. */
export type TermRun = (
  left: number,
  right: number,
  result: number,
  count: number,
  step: Strides,
) => void;

/** One chain's part in a merge. */
interface Axis {
  population: number;
  step: Strides;
  /** For a chain in all three tables: a customer on the left, while `step` adds one on the right. */
  leftStep?: Strides;
}

export function forEachRun(merge: Merge, population: Float64Array, take: TermRun): void {
  const { axes, rightStart } = axesOf(merge, population);

  function walk(depth: number, left: number, right: number, result: number): void {
    const { population, step, leftStep } = axes[depth];
    for (let count = population + 1; count > 0; count--) {
      if (depth === 0) take(left, right, result, count, step);
      else {
        for (let i = 0; i < count; i++) {
          walk(depth - 1, left + i * step.left, right + i * step.right, result + i * step.result);
        }
      }
      if (!leftStep) return;
      left += leftStep.left;
      result += leftStep.result;
    }
  }

  walk(axes.length - 1, merge.left.start, rightStart, merge.result.start);
}

/** The axis with the longest runs comes first, to be the innermost loop. */
function axesOf(merge: Merge, populations: Float64Array): { axes: Axis[]; rightStart: number } {
  let rightStart = merge.right.start;
  const axes = chainsOfBoth(merge.left, merge.right).map((chain): Axis => {
    const population = populations[chain];
    const left = strideOf(merge.left, chain, populations);
    const right = strideOf(merge.right, chain, populations);
    const result = strideOf(merge.result, chain, populations);
    if (left === 0 || right === 0) {
      return { population, step: { left, right, result }, leftStep: undefined };
    }
    if (result > 0) {
      return { population, step: { left: 0, right, result }, leftStep: { left, right: 0, result } };
    }
    // The chain ends here: the customers that are not on the left are all on the right.
    rightStart += population * right;
    return { population, step: { left, right: -right, result }, leftStep: undefined };
  });
  const meanRun = ({ population, leftStep }: Axis) => (leftStep ? population / 2 : population);
  return { axes: axes.sort((a, b) => meanRun(b) - meanRun(a)), rightStart };
}

/** Zero when the table does not hold the chain. */
function strideOf({ chains }: Table, chain: number, population: Float64Array): number {
  let stride = 1;
  for (const other of chains) {
    if (other === chain) return stride;
    stride *= (population[other] | 0) + 1;
  }
  return 0;
}
