import { Heap } from "heap-js";
import type { Topology } from "../../model/topology.js";

export type ArcCost = (arc: number) => number;

/** Beyond this multiple of the source's own distance, exact distances seldom help a search. */
const REACH = 2;

/** A topology with numbered nodes, for searches that run many times. */
export class Graph {
  readonly names: string[] = [];
  readonly numbers = new Map<string, number>();
  /** By arc: the node that it leads to. */
  readonly head: Int32Array;
  /** A node's arcs form a list: its `firstArc`, then each one's `nextArc`, until -1. */
  readonly firstArc: Int32Array;
  readonly nextArc: Int32Array;

  constructor(topology: Topology) {
    this.head = new Int32Array(topology.arcCount);
    this.nextArc = new Int32Array(topology.arcCount);
    for (let arc = 0; arc < topology.arcCount; arc++) {
      this.head[arc ^ 1] = this.number(topology.from(arc));
    }
    this.firstArc = new Int32Array(this.names.length).fill(-1);
    for (let arc = topology.arcCount - 1; arc >= 0; arc--) {
      const tail = this.head[arc ^ 1];
      this.nextArc[arc] = this.firstArc[tail];
      this.firstArc[tail] = arc;
    }
  }

  number(name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    this.numbers.set(name, this.names.length);
    return this.names.push(name) - 1;
  }

  routeOf(arcs: readonly number[]): string[] {
    return [arcs[0] ^ 1, ...arcs].map((arc) => this.names[this.head[arc]]);
  }

  /** By node: the fewest hops to `target`, infinite where they are more than `most`. */
  hopsTo(target: number, most = Infinity): Float64Array {
    const hops = new Float64Array(this.names.length).fill(Infinity);
    hops[target] = 0;
    const reached = [target];
    for (const node of reached) {
      if (hops[node] === most) break;
      for (let arc = this.firstArc[node]; arc >= 0; arc = this.nextArc[arc]) {
        if (hops[this.head[arc]] < Infinity) continue;
        hops[this.head[arc]] = hops[node] + 1;
        reached.push(this.head[arc]);
      }
    }
    return hops;
  }

  /** A lower bound on each node's cost to `target`, exact as far out as `source` and some way on. */
  boundsTo(target: number, source: number, cost: ArcCost): (node: number) => number {
    const least = new Float64Array(this.names.length).fill(Infinity);
    const frontier = new Heap<{ node: number; cost: number }>((a, b) => a.cost - b.cost);
    least[target] = 0;
    let nearest: { node: number; cost: number } | undefined = { node: target, cost: 0 };
    for (; nearest && nearest.cost <= REACH * least[source]; nearest = frontier.pop()) {
      if (nearest.cost > least[nearest.node]) continue;
      for (let arc = this.firstArc[nearest.node]; arc >= 0; arc = this.nextArc[arc]) {
        const node = this.head[arc];
        const through = nearest.cost + cost(arc ^ 1);
        if (through >= least[node]) continue;
        least[node] = through;
        frontier.push({ node, cost: through });
      }
    }
    const horizon = nearest?.cost ?? Infinity;
    return (node) => Math.min(least[node], horizon);
  }
}
