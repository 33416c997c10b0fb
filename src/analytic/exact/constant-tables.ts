/**
 * Tables of normalizing constants, an entry for each population of a lattice. Adding a queue
 * multiplies a table's generating function by F(x) = Σ xⁿ / (μ₁ ⋯ μₙ), where x = Σ demand × z.
 * From its last rate on, F is a geometric series, so Horner's rule takes one sweep for each rate
 * that is listed. Every term is positive, so nothing cancels.
 */
import { pureDelayOf, type SparseProblem } from "../problem.js";
import type { Lattice, LatticeQueue } from "./lattice.js";
import { WideArray } from "./wide-array.js";

const FIXED_RATE = [1];
const UP = 1;
const DOWN = -1;

export class ConstantTables {
  /** Table t starts at t × the lattice's size. A sweep's factors follow the last table. */
  readonly numbers: WideArray;
  /** By population: a bit for each digit that has customers. */
  private readonly occupied: Int32Array;
  private readonly factors: number;

  static bytes({ size }: Lattice, tables: number): number {
    return size * (tables * WideArray.BYTES_PER_ENTRY + Int32Array.BYTES_PER_ELEMENT);
  }

  constructor(
    readonly problem: SparseProblem,
    readonly lattice: Lattice,
    tables: number,
  ) {
    const { chains, stride, size } = lattice;
    this.factors = tables * size;
    this.numbers = new WideArray(this.factors + chains.length);
    this.occupied = new Int32Array(size);
    stride.forEach((step, digit) => {
      const end = stride[digit + 1] ?? size;
      for (let at = step; at < end; at++)
        this.occupied[at] = this.occupied[at % step] | (1 << digit);
    });
  }

  /** Table 0 becomes the network of think times and delay stations alone. */
  startWithDelays(): void {
    const { chains, stride, size } = this.lattice;
    this.numbers.set(0, 1);
    stride.forEach((step, digit) => {
      const delay = pureDelayOf(this.problem, chains[digit]);
      const end = stride[digit + 1] ?? size;
      for (let at = step; at < end; at++) {
        this.numbers.setMultiple(at, at - step, delay / Math.floor(at / step));
      }
    });
  }

  copy(target: number, source: number): void {
    const { size } = this.lattice;
    this.numbers.copy(target * size, source * size, size);
  }

  /** `target` becomes `source` times F. They may be one table only at a fixed rate. */
  addQueue(target: number, source: number, queue: LatticeQueue): void {
    const rates = queue.rates ?? FIXED_RATE;
    this.sweep(target, source, 1, queue, rates[rates.length - 1], UP);
    for (let n = rates.length - 1; n > 0; n--)
      this.sweep(target, source, 1, queue, rates[n - 1], DOWN);
  }

  /** `target` becomes `source` times F′, whose terms are those of F times (n + 1) / μₙ₊₁. */
  addDerivative(target: number, source: number, queue: LatticeQueue): void {
    const rates = queue.rates ?? FIXED_RATE;
    const last = rates[rates.length - 1];
    // With y = x / last and m rates, the tail is (m + y / (1 − y)) / (last × (1 − y)).
    this.sweep(target, source, 1, queue, last, UP);
    this.sweep(target, source, rates.length, queue, last, DOWN);
    this.sweep(target, target, 1 / last, queue, last, UP);
    for (let n = rates.length - 1; n > 0; n--) {
      this.sweep(target, source, n / rates[n - 1], queue, rates[n - 1], DOWN);
    }
  }

  /** `target` becomes `source` times F, with the term for n customers divided by `divisors[n]`. */
  addDivided(target: number, source: number, queue: LatticeQueue, divisors: readonly number[]) {
    const rates = queue.rates ?? FIXED_RATE;
    const last = rates.length - 1;
    this.sweep(target, source, 1 / divisors[last], queue, rates[last], UP);
    for (let n = last - 1; n >= 0; n--) {
      this.sweep(target, source, 1 / divisors[n], queue, rates[n], DOWN);
    }
  }

  /** The entry of a table for the model's population, less a customer at `digit` if one is given. */
  top(table: number, digit?: number): number {
    const { size, stride } = this.lattice;
    return (table + 1) * size - 1 - (digit === undefined ? 0 : stride[digit]);
  }

  /**
   * target = weight × source + target × x / rate. Going down, the `target` on the right is the old
   * one; going up it is the new one, which divides by 1 − x / rate.
   */
  private sweep(
    target: number,
    source: number,
    weight: number,
    { digits, visits }: LatticeQueue,
    rate: number,
    direction: typeof UP | typeof DOWN,
  ): void {
    const { numbers, occupied, factors } = this;
    const { size, stride } = this.lattice;
    const back = digits.map((digit) => stride[digit] | 0);
    visits.forEach((visit, i) => {
      numbers.set(factors + i, this.problem.demand[visit] / rate);
    });
    const to = (target * size) | 0;
    const from = (source * size) | 0;
    for (let at = direction === UP ? 0 : (size - 1) | 0; at >= 0 && at < size; at += direction) {
      numbers.setMultiple(to + at, from + at, weight);
      for (let i = 0; i < digits.length; i++) {
        if (occupied[at] & (1 << digits[i]))
          numbers.addProduct(to + at, to + at - back[i], factors + i);
      }
      numbers.normalize(to + at);
    }
  }
}
