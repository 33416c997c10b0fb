import { PacketloopError } from "../../model/errors.js";
import { listOf } from "../../model/words.js";
import { NONE, RecordList, type Records } from "../kernel/records.js";
import type { ServiceCentre } from "./service-centre.js";

/** Who waits for room where. They are let in in the order in which they were blocked. */
export class BlockedCustomers {
  private readonly lines: RecordList[];
  /** For each station, how many of its customers wait for each other station. */
  private readonly waitsFor: Map<number, number>[];

  constructor(
    private readonly centres: ServiceCentre[],
    records: Records,
  ) {
    this.lines = centres.map(() => new RecordList(records));
    this.waitsFor = centres.map(() => new Map());
  }

  /** `from` is absent for a customer who is at no station. */
  add(customer: number, to: number, from?: number): void {
    this.lines[to].push(customer);
    if (from === undefined) return;
    this.count(from, to, 1);
    if (this.centres[from].isStuck && this.centres[to].isStuck) this.refuseDeadlock(from);
  }

  /** The first who waits for that station, if it has room. */
  takeNext(to: number): number {
    const line = this.lines[to];
    return line.length > 0 && !this.centres[to].isFull ? line.shift() : NONE;
  }

  count(from: number, to: number, change: number): void {
    this.waitsFor[from].set(to, (this.waitsFor[from].get(to) ?? 0) + change);
  }

  private refuseDeadlock(start: number): void {
    const reached = new Set([start]);
    for (const station of reached) {
      if (!this.centres[station].isStuck) return;
      for (const [next, count] of this.waitsFor[station]) if (count > 0) reached.add(next);
    }
    const names = [...reached].sort((a, b) => a - b).map((i) => this.centres[i].station.name);
    throw new PacketloopError(
      `deadlock: customers at ${listOf(names)} wait for room that only they can make; raise a capacity or lower the population`,
    );
  }
}
