/** The free attributes of a graph, a node or an edge. */
import { foldWord } from "../../model/words.js";

/** By folded name. */
export type Attributes = Map<string, string>;

/** A later value wins. igraph and NetworkX write NaN or None for a value that is missing. */
export function attributesOf(pairs: [name: string, value: string][]): Attributes {
  const given = pairs.filter(([, value]) => !/^(nan|none|)$/i.test(value.trim()));
  return new Map(given.map(([name, value]) => [foldWord(withUnitSpelt(name)), value.trim()]));
}

/** Folding would lose the one capital that tells `bandwidth_MBps` from `bandwidth_Mbps`. */
function withUnitSpelt(name: string): string {
  return name
    .replace(/(?<=[kKMGT]|[^a-zA-Z])B[p/]s/, "byte/s")
    .replace(/(?<=[kKMGT]|[^a-zA-Z])b\/s/, "bit/s");
}
