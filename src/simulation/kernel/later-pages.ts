import { NEXT, NONE, type Records } from "./records.js";

/** Room on one page's shelf; more records than that are chained. */
const SHELF = 1024;

/**
 * Records that are due on later pages of the calendar, unsorted. They lie in arrays so that the
 * cache misses of fetching a page overlap, which those of walking a chain cannot.
 */
export class LaterPages {
  private readonly shelves: Int32Array;
  private readonly counts: Int32Array;
  private readonly chains: Int32Array;

  constructor(
    private readonly records: Records,
    readonly pageCount: number,
  ) {
    this.shelves = new Int32Array(pageCount * SHELF);
    this.counts = new Int32Array(pageCount);
    this.chains = new Int32Array(pageCount);
  }

  add(record: number, page: number): void {
    const count = this.counts[page];
    if (count < SHELF) {
      this.shelves[page * SHELF + count] = record;
      this.counts[page] = count + 1;
    } else {
      this.records.ints[2 * record + NEXT] = this.chains[page];
      this.chains[page] = record;
    }
  }

  isEmpty(page: number): boolean {
    return this.counts[page] === 0;
  }

  /** Hands over all of a page's records, in the order in which they came. */
  empty(page: number, to: { place(record: number): void }): void {
    const { shelves } = this;
    const { ints } = this.records;
    for (let slot = page * SHELF, end = slot + this.counts[page]; slot < end; slot++)
      to.place(shelves[slot]);
    this.counts[page] = 0;
    this.chains[page] = this.records.reverse(this.chains[page]);
    while (this.chains[page] !== NONE) {
      const record = this.chains[page];
      this.chains[page] = ints[2 * record + NEXT];
      to.place(record);
    }
  }
}
