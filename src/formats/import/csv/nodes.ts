import { PacketloopError } from "../../../model/errors.js";
import { parseSigned } from "../../../model/units.js";
import { quote } from "../../../model/words.js";
import type { DraftNode } from "../draft.js";
import type { List } from "./list.js";
import { isEmpty, type Row } from "./rows.js";

export function readNodes(list: List): DraftNode[] {
  const { findings } = list.context;
  const isGeographic = list.has("latitude") && list.has("longitude");
  if (isGeographic && (list.has("x") || list.has("y"))) {
    findings.note("x and y are ignored, as latitude and longitude are given");
  }
  const lines = new Map<string, number>();
  return list.rows.flatMap((row) => {
    const name = list.name(row, "name");
    const position = positionOf(list, row, isGeographic);
    if (name === undefined) return [];
    if (lines.has(name))
      findings.fault(row.line, `node ${quote(name)} is also on line ${lines.get(name)}; keep one`);
    lines.set(name, row.line);
    return [{ name, position }];
  });
}

function positionOf(list: List, row: Row, isGeographic: boolean): DraftNode["position"] {
  const fields = isGeographic ? (["longitude", "latitude"] as const) : (["x", "y"] as const);
  const [x, y] = fields.map((field) =>
    list.value(row, field, (text) =>
      isGeographic ? parseDegrees(text, field === "latitude") : parseSigned(text, "number"),
    ),
  );
  const missing = fields.filter((field) => isEmpty(list.text(row, field)));
  if (missing.length === 1)
    list.context.findings.fault(
      row.line,
      `the ${missing[0]} is missing; give both coordinates or neither`,
    );
  return x === undefined || y === undefined ? undefined : { x, y, isGeographic };
}

function parseDegrees(text: string, isLatitude: boolean): number {
  const [most, sides] = isLatitude ? [90, "NS"] : [180, "EW"];
  const [, number, side = ""] = /^([-+−]?[\d.]+(?:e[-+]?\d+)?) ?°? ?([NSEW])?$/i.exec(text) ?? [];
  const degrees = number === undefined ? Number.NaN : parseSigned(number, "number");
  const isSound = side === "" || (degrees >= 0 && sides.includes(side.toUpperCase()));
  if (Math.abs(degrees) <= most && isSound) return /[SW]/i.test(side) ? -degrees : degrees;
  throw new PacketloopError(
    `expected decimal degrees from -${most} to ${most}, not ${quote(text)}`,
  );
}
