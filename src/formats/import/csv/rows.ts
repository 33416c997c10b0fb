/** Text to rows of trimmed cells. */
// The package's main build needs Node's Buffer; this one also runs in a browser.
import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { PacketloopError } from "../../../model/errors.js";

export interface Row {
  line: number;
  cells: string[];
}

/** A space stands for any run of spaces and tabs. */
export const SEPARATORS = ["\t", ";", ",", "|", " "];

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i;
/** Dashes, a ruled line or the fence round a pasted table. */
const RULE = /^([-–—=+:|\s]+|```\w*)$/;

/** Evens out line ends and spaces, and takes off Excel's `sep=` line. No line moves. */
export function tidy(raw: string): { text: string; separator?: string } {
  const text = raw
    .replace(/[\ufeff\u200b\u200e\u200f\u2060]/g, "")
    .replace(/\r*\n|\r+|[\u0085\u2028\u2029]/g, (end) =>
      /^\r+$/.test(end) ? "\n".repeat(end.length) : "\n",
    )
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a file with Ctrl-Z
    .replace(/\u001a\n?$/, "");
  return { text: text.replace(SEPARATOR_LINE, ""), separator: SEPARATOR_LINE.exec(text)?.[1] };
}

/** The rows that hold anything. A mere sample of the file ends at a broken quote. */
export function splitRows(text: string, separator: string, isSample = false): Row[] {
  const rows: Row[] = [];
  let line = 1;
  const keep = (record: string[]) => {
    const cells = record.map(cleanCell);
    if (cells.some((cell) => cell !== "" && !RULE.test(cell))) rows.push({ line, cells });
    for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
    line++;
    return null;
  };
  try {
    parse(separator === " " ? singleSpaced(text) : text, {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,

      on_record: keep,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message =
      'a quote (") in this row is not closed at the end of its cell; close or remove it';
    if (!isSample) throw new PacketloopError([{ line, message }]);
  }
  return rows;
}

function singleSpaced(text: string): string {
  return text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "");
}

/** `="01"` is how an export keeps a spreadsheet from making a number of a name. */
function cleanCell(cell: string): string {
  return cell
    .trim()
    .replace(/^=?"([^"]*)"$/, "$1")
    .trim()
    .normalize();
}

export function filled({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== "");
}

/** Blank, or one of the ways to write "nothing here". */
export function isEmpty(cell: string): boolean {
  return /^([-–—−]*|\.|n\/?a|#n\/a|nan|null|none|\\n)$/i.test(cell);
}

/** "#1" is a name and "#REF!" a broken formula. */
export function isComment(row: Row): boolean {
  return /^(#(?!\d|n\/a|[a-z/0]+[!?]$)|\/\/)/i.test(filled(row)[0]);
}

export function isTotal(cell: string): boolean {
  return /^((grand|row|column|sub)[ -]?)?(totals?|sums?|summe|gesamt|σ|∑)( (in|out|sent|received))?:?$/i.test(
    cell,
  );
}
