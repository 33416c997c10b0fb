import { parseNonNegative, parsePositive } from "../../../model/units.js";
import { quote } from "../../../model/words.js";
import type { DraftLink } from "../draft.js";
import type { List } from "./list.js";
import { parseKilometres } from "./measures.js";
import type { Row } from "./rows.js";

const FIBRE_KM_PER_SECOND = 200_000;

export function readLinks(list: List): DraftLink[] {
  const links = list.rows.flatMap((row) => readLink(list, row) ?? []);
  return withoutReturns(links, list);
}

function readLink(list: List, row: Row): DraftLink | undefined {
  const { findings } = list.context;
  const [from, to] = [list.name(row, "from"), list.name(row, "to")];
  const capacity = list.value(row, "capacity", (text) => parsePositive(text, "bitRate"));
  const delay = delayOf(list, row);
  if (from === undefined || to === undefined) return undefined;
  if (from === to)
    return findings.fault(
      row.line,
      `the link joins ${quote(from)} to itself; correct one end or remove the row`,
    );
  return { between: [from, to], capacity, delay, file: findings.file, line: row.line };
}

function delayOf(list: List, row: Row): number | undefined {
  const { findings } = list.context;
  const delay = list.value(row, "delay", (text) => parseNonNegative(text, "time"));
  if (delay !== undefined) {
    if (list.text(row, "length")) findings.note("a length is ignored where a delay is given");
    return delay;
  }
  const length = list.value(row, "length", parseKilometres);
  if (length === undefined) return undefined;
  findings.note("delays are worked out from lengths at 200,000 km/s, the speed of light in fibre");
  return Number((length / FIBRE_KM_PER_SECOND).toPrecision(15));
}

/** Many tables list each direction. Taken as parallel links, those would double the capacity. */
function withoutReturns(links: DraftLink[], { context: { findings } }: List): DraftLink[] {
  const unpaired = new Map<string, DraftLink[]>();
  return links.filter((link) => {
    const [from, to] = link.between;
    const outward = unpaired.get(`${to}\n${from}`)?.pop();
    if (!outward) {
      const same = unpaired.get(`${from}\n${to}`) ?? [];
      same.push(link);
      unpaired.set(`${from}\n${to}`, same);
      return true;
    }
    if (outward.capacity === link.capacity && outward.delay === link.delay) {
      findings.note("a link listed in both directions is taken as one full-duplex link", link.line);
    } else {
      findings.fault(
        link.line ?? 0,
        `${quote(from)} to ${quote(to)} differs from the other direction on line ${outward.line}, but a link is the same both ways; keep one row, or give parallel links the same direction`,
      );
    }
    return false;
  });
}
