import { PacketloopError } from "../../model/errors.js";

// Hot files copy these into constants of their own: V8 folds those, but loads an import each time.

/** Fields of a record, read as `floats[record + FIELD]`. */
export const TIME = 0;
/** Bits of a packet, or service time of a customer. */
export const SIZE = 1;
export const BORN = 2;

/** Fields read as `ints[2 * record + FIELD]`. The event queue owns NEXT while it holds a record. */
export const NEXT = 6;
export const ORDER = 7;
/** What happens to the record next; 0 while it is free. */
export const STEP = 8;
/** Its channel or chain. */
export const OWNER = 9;
export const SERIAL = 10;
export const OTHER = 11;

export const NONE = 0;
export const BASIC_WIDTH = 6;
const MOST_RECORDS = 2 ** 24;

/**
 * Packets, customers and timers, with each one's fields side by side in one buffer.
 * A record is its offset there. `allocate` may replace the arrays, so read them after it.
 */
export class Records {
  floats: Float64Array;
  ints: Int32Array;
  /** Offset just past the last record ever used. */
  end: number;
  private firstFree = NONE;

  /** `width` is the number of doubles in a record. */
  constructor(readonly width = BASIC_WIDTH) {
    this.floats = new Float64Array(256 * width);
    this.ints = new Int32Array(this.floats.buffer);
    this.end = width;
  }

  allocate(): number {
    const record = this.firstFree;
    if (record === NONE) return this.extend();
    this.firstFree = this.ints[2 * record + NEXT];
    return record;
  }

  free(record: number): void {
    this.ints[2 * record + STEP] = 0;
    this.ints[2 * record + NEXT] = this.firstFree;
    this.firstFree = record;
  }

  /** A new record that takes `step` next, with the time of `like`. */
  spawn(like: number, step: number): number {
    const record = this.allocate();
    this.floats[record + TIME] = this.floats[like + TIME];
    this.ints[2 * record + STEP] = step;
    return record;
  }

  /** Turns round a chain through NEXT, and returns its new first record. */
  reverse(first: number): number {
    const { ints } = this;
    let reversed = NONE;
    for (let record = first; record !== NONE; ) {
      const following = ints[2 * record + NEXT];
      ints[2 * record + NEXT] = reversed;
      reversed = record;
      record = following;
    }
    return reversed;
  }

  private extend(): number {
    if (this.end === this.floats.length) {
      if (this.end >= MOST_RECORDS * this.width) {
        throw new PacketloopError(
          `more than ${MOST_RECORDS.toLocaleString("en-US")} packets or customers at once are too many to simulate; use smaller windows, populations or rates, or "solve"`,
        );
      }
      const floats = new Float64Array(2 * this.end);
      floats.set(this.floats);
      this.floats = floats;
      this.ints = new Int32Array(floats.buffer);
    }
    this.end += this.width;
    return this.end - this.width;
  }
}

/** Records in a line, chained through one of their integer fields. */
export class RecordList {
  first = NONE;
  length = 0;
  last = NONE;

  constructor(
    private readonly records: Records,
    private readonly link = NEXT,
  ) {}

  *[Symbol.iterator](): Iterator<number> {
    for (let i = 0, record = this.first; i < this.length; i++) {
      yield record;
      record = this.records.ints[2 * record + this.link];
    }
  }

  push(record: number): void {
    const { ints } = this.records;
    ints[2 * record + this.link] = NONE;
    if (this.length++ === 0) this.first = record;
    else ints[2 * this.last + this.link] = record;
    this.last = record;
  }

  unshift(record: number): void {
    this.records.ints[2 * record + this.link] = this.first;
    this.first = record;
    if (this.length++ === 0) this.last = record;
  }

  shift(): number {
    const record = this.first;
    this.first = this.records.ints[2 * record + this.link];
    this.length--;
    return record;
  }

  /** Empties the list and returns its first record, from which the rest still hang. */
  takeAll(): number {
    const { first } = this;
    this.first = NONE;
    this.length = 0;
    return first;
  }
}

/** A copy with twice the room. */
export function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}
