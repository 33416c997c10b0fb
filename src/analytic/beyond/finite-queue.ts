/**
 * A station with a capacity, alone, as a birth and death process. The states past the capacity
 * count the customers who are blocked on their way to it. Time is in mean services.
 */
export interface FiniteQueue {
  servers: number;
  capacity: number;
  /** The rate of the arrivals from outside, which are lost when it is full. */
  external: number;
  /** The rate of the others while it is empty. */
  internal: number;
  /** How many blocked customers it takes to stop those. */
  feeders: number;
  /** How their rate falls as it holds more of a closed population: 1 with none. */
  slowing(present: number): number;
}

export interface Occupancy {
  present: number;
  busy: number;
  blocked: number;
  /** The probability that it is full. */
  full: number;
  /** The share of `internal` that flows. */
  passed: number;
}

const NEGLIGIBLE = 1e-18;
const LARGE = 1e100;
const MOST_BLOCKED = 10_000;

export function occupancyOf(queue: FiniteQueue): Occupancy {
  const { servers, capacity, external, internal, feeders } = queue;
  let [total, present, busy, blocked, full, passed] = [0, 0, 0, 0, 0, 0];
  let weight = 1;
  for (let state = 0; weight > NEGLIGIBLE * total && state <= capacity + MOST_BLOCKED; state++) {
    const waiting = Math.max(0, state - capacity);
    const flowing = queue.slowing(state) * Math.max(0, 1 - waiting / feeders);
    total += weight;
    present += weight * (state - waiting);
    busy += weight * Math.min(state, capacity, servers);
    blocked += weight * waiting;
    passed += weight * flowing;
    if (state >= capacity) full += weight;
    const births = internal * flowing + (state < capacity ? external : 0);
    weight *= births / Math.min(state + 1, capacity, servers);
    if (weight > LARGE) {
      const sums = [total, present, busy, blocked, full, passed, weight];
      [total, present, busy, blocked, full, passed, weight] = sums.map((sum) => sum / LARGE);
    }
  }
  return {
    present: present / total,
    busy: busy / total,
    blocked: blocked / total,
    full: full / total,
    passed: passed / total,
  };
}
