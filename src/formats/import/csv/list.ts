/** A table with a row for each link, channel or node. */
import { PacketloopError } from "../../../model/errors.js";
import { listOf, quote } from "../../../model/words.js";
import { type Column, cleanUnit, type Field, measureOf } from "./columns.js";
import { FIELDS_OF, type Kind } from "./kind.js";
import { type Context, checkUnit, looksLikeUnit, withUnit } from "./measures.js";
import { startsWithNumber } from "./numbers.js";
import { filled, isEmpty, isTotal, type Row } from "./rows.js";

const NAMING: Field[] = ["name", "from", "to", "route"];

export class List {
  readonly rows: Row[];
  private readonly used = new Map<Field, Column>();

  constructor(
    kind: Kind,
    private readonly header: Row,
    columns: Column[],
    body: Row[],
    readonly context: Context,
  ) {
    this.chooseColumns(kind, columns);
    const units = body[0] && this.isUnitRow(body[0]) ? body[0] : undefined;
    this.takeUnits(units);
    this.rows = body.filter((row) => row !== units && this.holdsData(row));
    this.tellIgnored(kind, columns);
    for (const [field, { index }] of this.used) {
      if (NAMING.includes(field)) continue;
      for (const { cells } of this.rows) context.numbers.learn(cells[index] ?? "");
    }
  }

  has(field: Field): boolean {
    return this.used.has(field);
  }

  text({ cells }: Row, field: Field): string {
    return cells[this.used.get(field)?.index ?? -1] ?? "";
  }

  /** A name that the row cannot do without. */
  name(row: Row, field: Field): string | undefined {
    return this.context.findings.at(row.line, this.used.get(field)?.header ?? field, () =>
      checkName(this.text(row, field)),
    );
  }

  /** A cell's value, with its number made plain and its unit attached; nothing if it is empty. */
  value<T>(row: Row, field: Field, parse: (text: string) => T): T | undefined {
    const [column, cell] = [this.used.get(field), this.text(row, field)];
    if (!column || isEmpty(cell)) return undefined;
    return this.context.findings.at(row.line, column.header, () => {
      const measure = measureOf(field);
      const unit = row.cells[column.unitIndex ?? -1] || column.unit;
      if (measure) return parse(withUnit(cell, row.line, measure, unit, this.context));
      if (NAMING.includes(field)) return parse(cell);
      const isDegrees = field === "latitude" || field === "longitude";
      return parse(this.context.numbers.split(cell, row.line, isDegrees)?.join(" ").trim() ?? cell);
    });
  }

  private chooseColumns(kind: Kind, columns: Column[]): void {
    for (const column of columns) {
      if (!column.field || !FIELDS_OF[kind].includes(column.field)) continue;
      const first = this.used.get(column.field);
      if (!first) this.used.set(column.field, column);
      else {
        const both = `the columns ${quote(first.header)} and ${quote(column.header)} both mean ${quote(column.field)}`;
        this.context.findings.fault(this.header.line, `${both}; remove or rename one`);
      }
    }
    for (const { field, word, index } of columns) {
      if (field !== "unit") continue;
      const owner = word?.startsWith("unit")
        ? columns[index - 1]
        : columns.find((one) => word && one.word === word);
      if (owner && measureOf(owner.field)) owner.unitIndex = index;
    }
  }

  private isUnitRow(row: Row): boolean {
    const cells = [...this.used].map(([field, { index }]) => ({
      measure: measureOf(field),
      cell: row.cells[index] ?? "",
    }));
    return (
      !cells.some(({ cell }) => startsWithNumber(cell) && !cell.startsWith("1/")) &&
      cells.some(({ measure, cell }) =>
        measure ? looksLikeUnit(unitIn(cell), measure) : /^[([]?(°|deg|degrees)[)\]]?$/i.test(cell),
      )
    );
  }

  private takeUnits(units: Row | undefined): void {
    const { findings } = this.context;
    for (const [field, column] of this.used) {
      const measure = measureOf(field);
      const below = unitIn(units?.cells[column.index] ?? "");
      const [line, unit] =
        units && !isEmpty(below) ? [units.line, below] : [this.header.line, column.unit];
      if (unit === undefined) continue;
      if (field === "window" && /byte|bit|^[km]?i?b$|^m?s$/i.test(unit)) {
        findings.fault(
          line,
          `a window counts packets, not ${quote(unit)}; convert it`,
          column.header,
        );
      }
      if (!measure) continue;
      if (column.unit && column.unit !== unit) {
        findings.fault(
          line,
          `the unit ${quote(unit)} differs from the header's; keep one`,
          column.header,
        );
      }
      column.unit = findings.at(line, column.header, () => checkUnit(unit, measure));
    }
  }

  private holdsData(row: Row): boolean {
    const { findings } = this.context;
    const cells = filled(row);
    const names = NAMING.filter((field) => this.text(row, field) !== "");
    if (isTotal(cells[0]) && names.length < 2) {
      findings.note("a row of totals is left out", row.line);
      return false;
    }
    if (row.cells.every((cell, i) => cell === (this.header.cells[i] ?? "")) && cells.length > 1) {
      findings.note("a repeat of the header is left out", row.line);
      return false;
    }
    return true;
  }

  private tellIgnored(kind: Kind, columns: Column[]): void {
    const taken = new Set(
      [...this.used.values()].flatMap(({ index, unitIndex }) => [index, unitIndex]),
    );
    const ignored = new Set<number>();
    for (const { cells } of this.rows) {
      for (const [i, cell] of cells.entries()) if (cell !== "" && !taken.has(i)) ignored.add(i);
    }
    if (ignored.size === 0) return;
    const names = [...ignored]
      .sort((a, b) => a - b)
      .map((i) => (columns[i]?.header ? quote(columns[i].header) : `${i + 1} (no header)`));
    const [noun, verb] = names.length > 1 ? ["columns", "are"] : ["column", "is"];
    this.context.findings.note(
      `${noun} ${listOf(names, 30)} ${verb} ignored; a table of ${kind} takes ${listOf(FIELDS_OF[kind], 10)}`,
    );
  }
}

function unitIn(cell: string): string {
  return cell.length > 40 ? cell : cleanUnit(cell).replace(/^1\//, "/");
}

export function checkName(name: string): string {
  if (name === "") throw new PacketloopError("the name is missing; fill it in or remove the row");
  if (name.includes("\n")) {
    throw new PacketloopError(
      `the name ${quote(name)} runs over several lines; look for a stray quote`,
    );
  }
  if (/\p{Cc}/u.test(name)) {
    throw new PacketloopError(`the name ${quote(name)} holds a control character; remove it`);
  }
  if (/^#(n\/a|[a-z/0]+[!?])$/i.test(name)) {
    throw new PacketloopError(`${quote(name)} is a formula's error, not a name; mend the formula`);
  }
  return name;
}
