import { PacketloopError } from "./errors.js";
import type { Link } from "./network.js";
import { quote } from "./words.js";

/**
 * The links as a graph. An arc is one direction of a link: link i is arc 2i from its first node
 * to its second, and arc 2i + 1 back, so `arc ^ 1` is the reverse. Results list arcs in this order.
 */
export class Topology {
  readonly links: readonly Link[];
  /** For each node, the arc to each of its neighbours. */
  readonly neighbours = new Map<string, Map<string, number>>();

  constructor(links: readonly Link[]) {
    this.links = links;
    for (let arc = 0; arc < this.arcCount; arc++) {
      const out = this.neighbours.get(this.from(arc)) ?? new Map<string, number>();
      this.neighbours.set(this.from(arc), out.set(this.to(arc), arc));
    }
  }

  get arcCount(): number {
    return 2 * this.links.length;
  }

  link(arc: number): Link {
    return this.links[arc >> 1];
  }

  from(arc: number): string {
    return this.link(arc).between[arc & 1];
  }

  to(arc: number): string {
    return this.from(arc ^ 1);
  }

  label(arc: number): string {
    return arcLabel({ from: this.from(arc), to: this.to(arc) });
  }

  arcsOf(route: readonly string[]): number[] {
    const arcs: number[] = [];
    for (let hop = 1; hop < route.length; hop++) {
      const [from, to] = [route[hop - 1], route[hop]];
      const arc = this.neighbours.get(from)?.get(to);
      if (arc === undefined) {
        throw new PacketloopError(
          `no link between ${quote(from)} and ${quote(to)}; add one under "links" or change the route`,
        );
      }
      arcs.push(arc);
    }
    return arcs;
  }

  /** The time a packet of `bits` takes over an arc that is idle. */
  emptyDelay(arc: number, bits: number): number {
    const { capacity, delay } = this.link(arc);
    return bits / capacity + delay;
  }

  /** Over a whole route. For a mean packet, this is also the papers' `fixed` ack estimate. */
  emptyRouteDelay(arcs: readonly number[], bits: number): number {
    return arcs.reduce((sum, arc) => sum + this.emptyDelay(arc, bits), 0);
  }
}

export function arcLabel({ from, to }: { from: string; to: string }): string {
  return `${from}→${to}`;
}

export function reverseArcs(arcs: readonly number[]): number[] {
  return arcs.map((arc) => arc ^ 1).reverse();
}
