/** What GraphML and GML both hold: nodes and edges with free attributes. */
import { parseSigned, splitQuantity } from "../../model/units.js";
import { counted, listOf, quote, suggest } from "../../model/words.js";
import type { Attributes } from "./attributes.js";
import type { Draft, DraftLink, DraftNode } from "./draft.js";
import { EdgeFigures } from "./edge-figures.js";
import { Faults } from "./faults.js";
import type { Settings } from "./options.js";
import { cleanName, uniqueNames } from "./tidy.js";

export interface Graph {
  attributes: Attributes;
  nodes: { id?: string; attributes: Attributes; line: number }[];
  edges: Edge[];
  notes: string[];
}

interface Edge {
  source?: string;
  target?: string;
  isDirected: boolean;
  attributes: Attributes;
  line: number;
}

export function graphDraft(graph: Graph, file: string, settings: Settings): Draft {
  const faults = new Faults();
  const labels = graph.nodes.map(
    ({ id = "", attributes }) => nameIn(attributes, ["label", "name"]) || cleanName(id) || "node",
  );
  const names = uniqueNames(labels);
  const nameOf = new Map<string, string>();
  const nodes = graph.nodes.map(({ id, attributes, line }, i): DraftNode => {
    if (id === undefined) faults.add({ file, line }, "this node has no id; give it one");
    else if (nameOf.has(id))
      faults.add({ file, line }, `two nodes have the id ${quote(id)}; change one`);
    else nameOf.set(id, names[i]);
    const position = faults.at({ file, line, key: "position" }, () => positionIn(attributes));
    return { name: names[i], position };
  });
  const figures = new EdgeFigures(settings.capacityUnit, faults);
  const links = graph.edges.map((edge): DraftLink => {
    const place = { file, line: edge.line };
    const end = (key: "source" | "target") => {
      const id = edge[key];
      if (id === undefined) return faults.add(place, `this edge has no ${key}; give a node's id`);
      if (nameOf.has(id)) return nameOf.get(id);
      const mend = nameOf.size > 0 ? suggest(id, [...nameOf.keys()], 5) : "list the nodes";
      return faults.add(place, `the ${key} ${quote(id)} is no node's id; ${mend}`);
    };
    return {
      ...place,
      between: [end("source") ?? "", end("target") ?? ""],
      isUndirected: !edge.isDirected,
      ...figures.read(edge.attributes, place),
    };
  });
  faults.check();
  const renamed = names.filter((name, i) => name !== labels[i]);
  const notes = [...graph.notes, ...figures.notes()];
  if (renamed.length > 0)
    notes.push(`Numbered ${counted(renamed.length, "repeated node label")}: ${listOf(renamed)}.`);
  const name = nameIn(graph.attributes, ["network", "label", "name"]);
  return { name, nodes, links, channels: [], notes };
}

function nameIn(attributes: Attributes, keys: string[]): string | undefined {
  return keys.map((key) => cleanName(attributes.get(key) ?? "")).find(Boolean);
}

function positionIn(attributes: Attributes): DraftNode["position"] {
  const first = (...keys: string[]) => keys.map((key) => attributes.get(key)).find(Boolean);
  const [longitude, latitude] = [
    first("longitude", "lon", "lng", "long"),
    first("latitude", "lat"),
  ];
  if (longitude && latitude) {
    const [x, y] = [longitude, latitude].map((value) => parseSigned(value, "number"));
    return { x, y, isGeographic: isOnEarth(x, y) };
  }
  const [x, y] = ["x", "y"].map((key) => splitQuantity(attributes.get(key))?.[0] ?? Number.NaN);
  return Number.isFinite(x + y) ? { x, y, isGeographic: false } : undefined;
}

export function isOnEarth(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90;
}
