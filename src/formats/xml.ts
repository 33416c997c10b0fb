import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { LIMITS } from "../model/limits.js";
import { plainLines, refusal } from "./text.js";

/** Names have no namespace prefix. */
export interface Element {
  name: string;
  attributes: ReadonlyMap<string, string>;
  children: Element[];
  /** Its own text, trimmed. */
  text: string;
  line: number;
}

/** The name of the root element, if the text starts as XML does. */
export function xmlRootName(text: string): string | undefined {
  const head = text.slice(0, 100_000).trimStart();
  if (!head.startsWith("<")) return undefined;
  const tag = /<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)/.exec(head.replace(/<!--.*?(-->|$)/gs, ""));
  return tag?.[1];
}

/** The parser expands no entity that a document declares, and never opens a file or an address. */
export function readXml(text: string, file?: string): Element {
  const tooDeep = (line?: number) =>
    refusal({ file, line }, `is nested more than ${LIMITS.nesting} deep`);
  // A declaration must come first, so blank lines before it move behind it.
  const source = plainLines(text).replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1");
  let [offset, line] = [-1, 0];
  const convert = (element: XmlElement, depth: number): Element => {
    while (offset < element.start) {
      line++;
      offset = source.indexOf("\n", offset + 1);
      if (offset < 0) offset = Infinity;
    }
    if (depth > LIMITS.nesting) throw tooDeep(line);
    const own = element.children.filter((child) => child instanceof XmlText);
    return {
      line,
      name: element.name.replace(/^.*:/, ""),
      attributes: new Map(Object.entries(element.attributes)),
      text: own
        .map((child) => child.text)
        .join("")
        .trim(),
      children: element.children.flatMap((child) =>
        child instanceof XmlElement ? convert(child, depth + 1) : [],
      ),
    };
  };
  try {
    const { root } = parseXml(source, { includeOffsets: true });
    if (!root) throw refusal({ file }, "holds no XML element");
    return convert(root, 1);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (!(error instanceof XmlError)) throw error;
    const reason = error.message.split(" (line ")[0].slice(0, 120);
    const mend = /entity/i.test(reason)
      ? "; declared entities are never expanded, and & is written &amp;"
      : "";
    throw refusal({ file, line: error.line }, `is not well-formed XML: ${reason}${mend}`);
  }
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function childNamed(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((child) => child.name === name);
}
