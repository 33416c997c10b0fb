/** A part of a YAML text that is a document of its own. */
export interface Slice {
  text: string;
  /** Added to a line of `text`, gives the line in the file. */
  linesBefore: number;
  /** The top-level list that the slice takes up, and how many items came before. */
  continues?: { key: string; itemsBefore: number };
}

const ITEMS_PER_SLICE = 200;
const BLANK = /^\s*(#|$)/;
const LONE_KEY = /^([a-z]\w*):(?:\s+#.*|\s*)$/i;
const ITEM = /^ *-(?=\s|$)/;

/**
 * Cuts a text between the items of its long top-level lists, since a syntax tree takes about a
 * hundred times the memory of its text. YAML indents all that belongs to an item past the item's
 * dash, so a dash in the same column always starts the next item.
 */
export function slicesOf(text: string): Slice[] {
  const slices: Slice[] = [];
  let open: Omit<Slice, "text"> = { linesBefore: 0 };
  let list: { key: string; items: number; dash?: string } | undefined;
  let [start, offset] = [0, 0];
  const close = (end: number) => {
    const heading = open.continues ? `${open.continues.key}:\n` : "";
    slices.push({ ...open, text: heading + text.slice(start, end) });
    start = end;
  };
  text.split("\n").forEach((line, index) => {
    const lineStart = offset;
    offset += line.length + 1;
    if (BLANK.test(line)) return;
    const dash = ITEM.exec(line)?.[0];
    if (dash === undefined && line[0] !== " ") {
      const key = LONE_KEY.exec(line)?.[1];
      list = key === undefined ? undefined : { key, items: 0 };
    } else if (list && list.items === 0) {
      list = dash === undefined ? undefined : { key: list.key, items: 1, dash };
    } else if (list && dash === list.dash && list.items++ % ITEMS_PER_SLICE === 0) {
      close(lineStart);
      open = { linesBefore: index - 1, continues: { key: list.key, itemsBefore: list.items - 1 } };
    }
  });
  close(text.length);
  return slices;
}
