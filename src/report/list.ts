import { hanging, pad, page, widest } from "./text.js";

/** Rows of short words in columns; the last item of each row is prose, and wraps. */
export function renderList(rows: string[][]): string {
  const widths = rows[0].slice(0, -1).map((_, column) => widest(rows.map((row) => row[column])));
  const lines = rows.flatMap((row) => {
    const lead = widths.map((width, column) => pad(row[column], width + 2, "left")).join("");
    return hanging(lead, row[widths.length]);
  });
  return page([lines]);
}
