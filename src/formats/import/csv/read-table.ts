/** A spreadsheet saved as text: links, channels, nodes or a traffic matrix. */
import { locatingErrors, PacketloopError } from "../../../model/errors.js";
import { quote } from "../../../model/words.js";
import type { Draft, InputFile } from "../draft.js";
import { readChannels } from "./channels.js";
import { readColumn } from "./columns.js";
import { Findings } from "./findings.js";
import { kindOf, recast } from "./kind.js";
import { findLayout, isSeparated, type Layout } from "./layout.js";
import { readLinks } from "./links.js";
import { List } from "./list.js";
import { readMatrix } from "./matrix.js";
import { type Context, checkUnit, MEASURES, type TableOptions } from "./measures.js";
import { readNodes } from "./nodes.js";
import { Numbers, startsWithNumber } from "./numbers.js";
import { filled, isComment, type Row, splitRows, tidy } from "./rows.js";

const MODEL_KEY = /^\s{0,8}["']?(links|channels|stations|chains)["']? *:[ \t]*($|[[#&])/im;
const YAML_ITEM = /^ *- (\{|\w+: )/m;
const YAML_LINE = /^\s*(#|$|-|[[\]{}]|["']?[\w$.-]+["']? ?:(\s|$))/;

export function looksLikeTable(raw: string): boolean {
  const { text, separator } = tidy(raw);
  if (/^\s*(<|\{|\[\s*\{|\?SNDlib)/.test(text) || isYaml(text)) return false;
  return separator !== undefined || isSeparated(text) || findLayout(text) !== undefined;
}

/** YAML's flow mappings hold commas and words such as "name" and "rate", as a header does. */
function isYaml(text: string): boolean {
  if (MODEL_KEY.test(text) || YAML_ITEM.test(text)) return true;
  const lines = text.split("\n", 1000);
  return lines.some((line) => /^\w+ ?:/.test(line)) && lines.every((line) => YAML_LINE.test(line));
}

export function readTable({ file, text }: InputFile, options: TableOptions = {}): Draft {
  for (const measure of [MEASURES.rate, MEASURES.capacity]) {
    const unit = options[measure.option.key];
    if (unit !== undefined)
      locatingErrors({ key: measure.option.flag }, () => checkUnit(unit, measure));
  }
  return locatingErrors({ file }, () => readText(text, new Findings(file), options));
}

function readText(raw: string, findings: Findings, options: TableOptions): Draft {
  const { text, separator } = tidy(raw);
  const layout = findLayout(text, separator) ?? findLayout(text);
  if (!layout) throw noHeader(text);
  const rows = splitRows(text, layout.separator);
  const at = rows.findIndex(({ line }) => line === layout.headerLine);
  if (at < 0) throw noHeader(text);
  const [titles, header] = [rows.slice(0, at), rows[at]];
  for (const title of titles) {
    if (isComment(title) || filled(title).length < 2) continue;
    findings.note("what stands above the header is taken as a title", title.line);
  }
  const body = bodyOf(rows.slice(at + 1), header, layout, findings);
  const context = { findings, options, numbers: new Numbers(layout.separator, findings) };
  const parts =
    layout.shape === "matrix"
      ? { channels: readMatrix(titles, header, body, context) }
      : readList(header, body, context);
  const draft = { nodes: [], links: [], channels: [], ...parts, notes: findings.finish() };
  if (draft.nodes.length + draft.links.length + draft.channels.length > 0) return draft;
  throw new PacketloopError([
    {
      line: header.line,
      message: "there is no link, node or traffic under this header; add a row",
    },
  ]);
}

function readList(header: Row, body: Row[], context: Context): Partial<Draft> {
  const { findings } = context;
  const columns = header.cells.map(readColumn);
  const { kind, isSure } = locatingErrors({ line: header.line }, () =>
    kindOf(columns, findings.file),
  );
  if (!isSure) {
    const mend =
      kind === "links"
        ? 'channels, give it "rate" and no "capacity"'
        : 'links, give it a "capacity" column';
    findings.note(`the table is taken as ${kind}; if it holds ${mend}`);
  }
  recast(columns, kind);
  const list = new List(kind, header, columns, body, context);
  if (kind === "links") return { links: readLinks(list) };
  return kind === "nodes" ? { nodes: readNodes(list) } : { channels: readChannels(list) };
}

/** The rows under the header, less comments and footnotes and those whose cells have shifted. */
function bodyOf(rows: Row[], header: Row, { separator, shape }: Layout, findings: Findings): Row[] {
  const lastNamed = header.cells.reduce((last, cell, i) => (cell ? i : last), 0);
  const lastData = rows.reduce(
    (last, row, i) => (isFootnote(row) || isComment(row) ? last : i),
    -1,
  );
  return rows.filter((row, i) => {
    const { line, cells } = row;
    if (isComment(row) || (i > lastData && lastData >= 0 && lastNamed > 0)) {
      findings.note("comments and footnotes are left out", line);
      return false;
    }
    const extra = shape === "list" ? cells.slice(lastNamed + 1).find(Boolean) : undefined;
    if (extra !== undefined && (", ".includes(separator) || startsWithNumber(extra))) {
      const mend = `name its column, or put quotes round a cell that holds ${quote(separator)}`;
      return findings.fault(line, `${quote(extra)} lies past the header's last column; ${mend}`);
    }
    if (cells.length > lastNamed) return true;
    if (separator === " ")
      return findings.fault(
        line,
        "the row has fewer cells than the header; write - for an empty one",
      );
    findings.note("a row shorter than the header is taken to end in empty cells", line);
    return true;
  });
}

/** One cell of prose. A row typed with another separator is one cell too, and must be refused. */
function isFootnote(row: Row): boolean {
  const [first, ...rest] = filled(row);
  return (
    rest.length === 0 &&
    /\p{L}:? \S/u.test(first) &&
    !/[;|\t>→]|,\S|,.*,|^\S+ \S+ [\d.]+( |$)/u.test(first)
  );
}

function noHeader(text: string): PacketloopError {
  const first = /\S.{0,100}/.exec(text)?.[0];
  if (first === undefined) return new PacketloopError("is empty; a table needs a header and a row");
  return new PacketloopError(
    `no header was found (the file starts ${quote(first)}); head the columns "from, to, capacity" for links, "from, to, rate" for channels or "name, latitude, longitude" for nodes, or put the nodes' names along the top and down the first column of a traffic matrix`,
  );
}
