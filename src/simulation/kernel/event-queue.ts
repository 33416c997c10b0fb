import { EventHeap, precedes } from "./event-heap.js";
import { NEXT, NONE, ORDER, type Records, TIME } from "./records.js";

/** Most buckets stay empty, so that most events have one to themselves. */
const BUCKETS_PER_EVENT = 8;
const BUCKETS_PER_RECORD = 32;
const FEWEST_BUCKETS = 8192;

/**
 * Records in the order of their TIME, and at one instant in the order they were scheduled.
 *
 * A calendar queue. Its page is a row of equal time buckets with a bitmap of those in use;
 * records past the page wait unsorted in `later`. Each new page is sized from the pace of events
 * on the last. A crowded bucket goes through a heap, so the worst case is a heap's, and the
 * order never depends on the sizing.
 */
export class EventQueue {
  private buckets = new Int32Array(0);
  private bucketCount = 0;
  /** One bit a bucket, and a last word that is never empty, to end the search. */
  private inUse = Int32Array.of(1);
  private pageStart = -0.5;
  private bucketsPerSecond = 0.5;
  private cursor = 0;
  private later = NONE;
  private scheduled = 0;
  private scheduledBeforePage = 0;
  /** While it holds anything, it holds the whole bucket at the cursor. */
  private readonly crowd: EventHeap;

  constructor(private readonly records: Records) {
    this.crowd = new EventHeap(records);
  }

  /** The record's TIME must be finite, and no earlier than that of the last one taken. */
  schedule(record: number): void {
    this.scheduled = (this.scheduled + 1) | 0;
    this.records.ints[2 * record + ORDER] = this.scheduled;
    this.place(record);
  }

  /** Takes the earliest record. There must be one. */
  next(): number {
    if (this.crowd.size > 0) return this.nextFromCrowd();
    const { inUse, buckets } = this;
    let word = this.cursor >> 5;
    while (inUse[word] === 0) word++;
    const bit = inUse[word] & -inUse[word];
    const bucket = (word << 5) | (31 - Math.clz32(bit));
    if (bucket >= this.bucketCount) return this.nextFromNewPage();
    this.cursor = bucket;
    const record = buckets[bucket];
    if (this.records.ints[2 * record + NEXT] !== NONE) return this.nextFromSharedBucket(record);
    inUse[word] ^= bit;
    buckets[bucket] = NONE;
    return record;
  }

  private place(record: number): void {
    const { floats, ints } = this.records;
    const position = (floats[record + TIME] - this.pageStart) * this.bucketsPerSecond;
    if (position >= this.bucketCount) {
      ints[2 * record + NEXT] = this.later;
      this.later = record;
      return;
    }
    const bucket = position | 0;
    if (this.crowd.size > 0 && bucket === this.cursor) {
      this.crowd.push(record);
      return;
    }
    ints[2 * record + NEXT] = this.buckets[bucket];
    this.buckets[bucket] = record;
    this.inUse[bucket >> 5] |= 1 << bucket;
  }

  private nextFromSharedBucket(first: number): number {
    const { records, cursor } = this;
    const { ints } = records;
    const second = ints[2 * first + NEXT];
    if (ints[2 * second + NEXT] === NONE) {
      const earlier = precedes(records, first, second) ? first : second;
      ints[2 * first + NEXT] = NONE;
      this.buckets[cursor] = first ^ second ^ earlier;
      return earlier;
    }
    for (let record = first; record !== NONE; record = ints[2 * record + NEXT]) {
      this.crowd.push(record);
    }
    this.buckets[cursor] = NONE;
    this.inUse[cursor >> 5] ^= 1 << cursor;
    return this.nextFromCrowd();
  }

  private nextFromCrowd(): number {
    if (this.eventsOnPage() <= this.bucketCount) return this.crowd.pop();
    // The buckets are far too wide: give the page up.
    while (this.crowd.size > 0) this.putOff(this.crowd.pop());
    const { ints } = this.records;
    for (let bucket = this.cursor; bucket < this.bucketCount; bucket++) {
      while (this.buckets[bucket] !== NONE) {
        const record = this.buckets[bucket];
        this.buckets[bucket] = ints[2 * record + NEXT];
        this.putOff(record);
      }
    }
    this.inUse.fill(0, 0, this.bucketCount >> 5);
    return this.nextFromNewPage();
  }

  private putOff(record: number): void {
    this.records.ints[2 * record + NEXT] = this.later;
    this.later = record;
  }

  private eventsOnPage(): number {
    return (this.scheduled - this.scheduledBeforePage) | 0;
  }

  private nextFromNewPage(): number {
    const { floats, ints } = this.records;
    let start = Infinity;
    let waiting = 0;
    for (let record = this.later; record !== NONE; record = ints[2 * record + NEXT]) {
      start = Math.min(start, floats[record + TIME]);
      waiting++;
    }
    if (waiting === 0) throw new Error("the event queue is empty");
    const pace = (BUCKETS_PER_EVENT * (this.eventsOnPage() + 1)) / (start - this.pageStart);
    if (pace < Infinity) this.bucketsPerSecond = pace;
    this.openPage(start, waiting);
    let record = this.later;
    this.later = NONE;
    while (record !== NONE) {
      const following = ints[2 * record + NEXT];
      this.place(record);
      record = following;
    }
    return this.next();
  }

  private openPage(start: number, waiting: number): void {
    const wanted = Math.max(FEWEST_BUCKETS, BUCKETS_PER_RECORD * waiting);
    if (wanted > this.bucketCount) {
      this.bucketCount = 2 ** Math.ceil(Math.log2(wanted));
      this.buckets = new Int32Array(this.bucketCount);
      this.inUse = new Int32Array((this.bucketCount >> 5) + 1);
      this.inUse[this.bucketCount >> 5] = 1;
    }
    this.pageStart = start;
    this.cursor = 0;
    this.scheduledBeforePage = this.scheduled;
  }
}
