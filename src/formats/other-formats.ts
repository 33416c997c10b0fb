/** Files that users may take for models, and what to do with each. */
import { xmlRootName } from "./xml.js";

const convert = (format: string) =>
  `this is ${format}, not a model; convert it with: packetloop import FILE`;

const JSIM =
  "this is a JMT simulation model (.jsimg or .jsimw), which is not read; export it to JMVA in JMT, and give the .jmva file";

const XML_ROOTS = new Map([
  ["graphml", convert("a GraphML topology")],
  ["network", convert("an SNDlib network in XML")],
  ["archive", JSIM],
  ["sim", JSIM],
]);

/** Why the text is no model, if it is in a format that can be told. */
export function otherFormat(text: string): string | undefined {
  const root = xmlRootName(text);
  if (root !== undefined) {
    const unknown = `this is XML with the root <${root.slice(0, 60)}>, not a model; give YAML, JSON or JMT's .jmva`;
    return XML_ROOTS.get(root) ?? unknown;
  }
  if (/(^|[{,"'])[ \t]{0,99}(links|channels|stations|chains)["']? ?:/im.test(text))
    return undefined;
  const head = text.slice(0, 10_000);
  if (/^(\?SNDlib|[ \t]*(NODES|LINKS) *\()/m.test(head)) return convert("an SNDlib network");
  if (/^[ \t]*graph\s*\[/im.test(head)) return convert("a GML topology");
  return isTable(head) ? convert("a CSV table") : undefined;
}

function isTable(head: string): boolean {
  const lines = head.split("\n").filter((line) => /^\s*[^\s#]/.test(line));
  const rows = lines.filter((line) => /[,;\t|]/.test(line.trim()) && !/[{}]|:\s/.test(line));
  return rows.length >= 2 && rows.length > lines.length / 2 && !/^\s*[[{]/.test(head);
}
