const STEP = 2 ** 256;
const LARGEST = 2 ** 128;
const SMALLEST = 2 ** -128;
/** So low that zero gives way to any other number, yet two of them add up within an Int32. */
const ZERO_EXPONENT = -(2 ** 29);
const POWERS = Float64Array.of(0, 2 ** -768, 2 ** -512, 2 ** -256, 1, STEP, 2 ** 512, 2 ** 768);

/** STEP to a power. Four steps down, no product of two mantissas counts beside another. */
function power(steps: number): number {
  return POWERS[Math.max(0, Math.min(7, steps + 4))];
}

/**
 * Numbers from zero up, far beyond a double's range: mantissa × 2^(256 × exponent). The steps are
 * so wide that most additions meet equal exponents. Operands must have been normalized.
 */
export class WideArray {
  static readonly BYTES_PER_ENTRY = 12;
  private readonly mantissa: Float64Array;
  private readonly exponent: Int32Array;

  /** All zeros. */
  constructor(length: number) {
    this.mantissa = new Float64Array(length);
    this.exponent = new Int32Array(length).fill(ZERO_EXPONENT);
  }

  set(at: number, value: number): void {
    this.mantissa[at] = value;
    this.exponent[at] = 0;
    this.normalize(at);
  }

  /** Entry `at` becomes entry `from` times `factor`. */
  setMultiple(at: number, from: number, factor: number): void {
    this.mantissa[at] = this.mantissa[from] * factor;
    this.exponent[at] = this.exponent[from];
    this.normalize(at);
  }

  /** Adds the product of entries `a` and `b` to entry `sum`, which then needs normalizing. */
  addProduct(sum: number, a: number, b: number): void {
    const { mantissa, exponent } = this;
    const product = mantissa[a] * mantissa[b];
    const above = exponent[a] + exponent[b] - exponent[sum];
    if (above === 0) mantissa[sum] += product;
    else if (above < 0) mantissa[sum] += product * power(above);
    else {
      mantissa[sum] = mantissa[sum] * power(-above) + product;
      exponent[sum] += above;
    }
  }

  /** The product of entries `a` and `b` as a share of entry `sum`, which it is a term of. */
  shareOf(sum: number, a: number, b: number): number {
    const { mantissa, exponent } = this;
    const share = (mantissa[a] * mantissa[b]) / mantissa[sum];
    const above = exponent[a] + exponent[b] - exponent[sum];
    return above === 0 ? share : share * power(above);
  }

  /** Entry `a` over entry `b`, as a double. */
  ratio(a: number, b: number): number {
    const half = 2 ** (128 * (this.exponent[a] - this.exponent[b]));
    return (this.mantissa[a] / this.mantissa[b]) * half * half;
  }

  copy(to: number, from: number, count: number): void {
    this.mantissa.copyWithin(to, from, from + count);
    this.exponent.copyWithin(to, from, from + count);
  }

  normalize(at: number): void {
    const { mantissa, exponent } = this;
    if (mantissa[at] === 0) exponent[at] = ZERO_EXPONENT;
    for (; mantissa[at] >= LARGEST && mantissa[at] < Infinity; exponent[at]++) mantissa[at] /= STEP;
    for (; mantissa[at] < SMALLEST && mantissa[at] > 0; exponent[at]--) mantissa[at] *= STEP;
  }
}
