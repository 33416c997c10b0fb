/** Finds a table's separator and header. */
import { type Column, hasFields, readColumn } from "./columns.js";
import { startsWithNumber } from "./numbers.js";
import { filled, isComment, isEmpty, isTotal, type Row, SEPARATORS, splitRows } from "./rows.js";

export interface Layout {
  separator: string;
  headerLine: number;
  shape: "list" | "matrix";
  /** How well the header fits, to choose between separators. */
  score: number;
}

const HEAD_ROWS = 100;
const HEAD_CHARACTERS = 200_000;
const WIDEST_LIST = 300;
const CORNER =
  /^(from|to|source|src|origin|dest|dst|node|site|name|traffic|demand|rate|matrix|o\W?d\b)|[\\/]|bps/i;

export function findLayout(text: string, declared?: string): Layout | undefined {
  const head = headOf(text);
  const separators = declared ? [declared] : SEPARATORS.filter((one) => head.includes(one));
  let best: Layout | undefined;
  for (const separator of separators.length > 0 ? separators : [","]) {
    // Spaces are in every file, so they separate only when nothing else does.
    if (separator === " " && best) break;
    const layout = layoutWith(head, separator);
    if (layout && layout.score > (best?.score ?? 0)) best = layout;
  }
  return best;
}

/** Most lines hold one separator, so that a table with a poor header hears what it lacks. */
export function isSeparated(text: string): boolean {
  const lines = headOf(text)
    .split("\n")
    .filter((line) => /^[^#]/.test(line) && !/: /.test(line));
  return [/,/, /;/, /\S\t/].some(
    (mark) => lines.filter((line) => mark.test(line)).length * 2 > lines.length,
  );
}

function headOf(text: string): string {
  let end = 0;
  for (let rows = 0; rows < HEAD_ROWS && end < Math.min(text.length, HEAD_CHARACTERS); ) {
    const next = text.indexOf("\n", end) + 1 || text.length;
    if (/[^\s,;|]/.test(text.slice(end, next))) rows++;
    end = next;
  }
  return text.slice(0, Math.min(end, 2 * HEAD_CHARACTERS));
}

function layoutWith(head: string, separator: string): Layout | undefined {
  const rows = splitRows(head, separator, true).slice(0, HEAD_ROWS);
  // A header may be written as a comment, but a comment may also only talk of the columns.
  const plain = rows.filter((row) => !isComment(row));
  return firstHeader(plain, separator) ?? firstHeader(rows, separator);
}

function firstHeader(rows: Row[], separator: string): Layout | undefined {
  for (const [i, row] of rows.entries()) {
    const below = rows.slice(i + 1);
    const place = { separator, headerLine: row.line };
    const columns = filled(row).length > WIDEST_LIST ? [] : row.cells.map(readColumn);
    const known = columns.filter(({ field }) => field).length;
    const fit = matrixFit(row, below);
    const isProse =
      separator === " " && (known * 2 <= columns.length || /[:{<]/.test(row.cells.join("")));
    if (fit !== "square" && isListHeader(columns) && !isProse) {
      if (known > 1 || below.every((next) => filled(next).length <= filled(row).length)) {
        return { ...place, shape: "list", score: known };
      }
    }
    if (fit === "square" || (fit && separator !== " "))
      return { ...place, shape: "matrix", score: 1.5 };
  }
  return undefined;
}

function isListHeader(columns: Column[]): boolean {
  const isNamed = hasFields(columns, "name") || hasFields(columns, "id");
  const isPlaced = hasFields(columns, "latitude", "longitude") || hasFields(columns, "x", "y");
  return hasFields(columns, "from", "to") || hasFields(columns, "route") || (isNamed && isPlaced);
}

/** The column of a matrix's row names, and its header with a corner, which R and others omit. */
export function matrixFrame(header: Row, below: Row[]): { side: number; top: string[] } {
  const rows = below.filter((row) => filled(row).length > 1);
  const side = rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    header.cells.length,
  );
  const lacksCorner =
    rows.some(({ cells }) => cells[side] === header.cells[side]) &&
    header.cells[side] !== "" &&
    rows.every(({ cells }) => cells.length === header.cells.length + 1);
  return { side, top: lacksCorner ? ["", ...header.cells] : header.cells };
}

/** Square when the same names run along the top and the side; oblong when only the corner tells. */
function matrixFit(header: Row, below: Row[]): "square" | "oblong" | undefined {
  const rows = below.filter((row) => !isComment(row));
  const { side, top } = matrixFrame(header, rows);
  const isName = (cell = "") => cell !== "" && !isTotal(cell);
  const names = new Set(
    top
      .slice(side + 1)
      .filter(isName)
      .map((name) => name.toLowerCase()),
  );
  const named = rows.filter(({ cells }) => isName(cells[side]) && cells.length > side + 1);
  if (names.size < 2 || named.length === 0) return undefined;
  const values = named
    .flatMap(({ cells }) => cells.slice(side + 1))
    .filter((cell) => !isEmpty(cell));
  const corner = top[side] ?? "";
  if (/^[\d.,]+$/.test(corner) && !/^(19|20)\d\d$/.test(corner)) return undefined;
  const sides = new Set(named.map(({ cells }) => cells[side].toLowerCase()));
  const shared = [...sides].filter((name) => names.has(name)).length;
  if (shared > 1 && shared * 2 > sides.size && !sides.has(corner.toLowerCase())) return "square";
  const isNumeric = values.length > 0 && values.every(startsWithNumber);
  const namesColumns = [...names]
    .slice(0, WIDEST_LIST)
    .some((name) => name.length > 2 && readColumn(name, 0).field);
  return isNumeric && !namesColumns && (corner === "" || CORNER.test(corner))
    ? "oblong"
    : undefined;
}
