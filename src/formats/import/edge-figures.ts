/** A graph edge's capacity and delay, under the names that people and tools give them. */
import { parseNonNegative, splitQuantity } from "../../model/units.js";
import { counted, listOf, quote } from "../../model/words.js";
import type { Place } from "../text.js";
import type { Attributes } from "./attributes.js";
import type { DraftLink } from "./draft.js";
import type { Faults } from "./faults.js";
import { speedInLabel } from "./speed-label.js";
import { bitRateText } from "./tidy.js";

/** A name may end in its unit, as in `bandwidth_mbps` or `delay (ms)`. */
const CAPACITY =
  /^(?:link)?(?:capacity|bandwidth|bw|speed|datarate)[([]?([kmgt]?b(?:ps|(?:its?|ytes?)?\/s)|[kmgt]bits?)?[)\]]?$/;
const DELAY = /^(?:link|propagation)?(?:delay|latency)[([]?([munµμ]?s(?:ec)?|seconds)?[)\]]?$/;
const SOUNDS_LIKE_ONE = /capacity|bandwidth|delay|latency|^rtt/;

export class EdgeFigures {
  private readonly assumed = new Set<string>();
  private readonly readLabels = new Map<string, number>();
  private readonly unreadLabels = new Set<string>();
  private readonly unreadNames = new Set<string>();
  private labelled = 0;

  constructor(
    private readonly capacityUnit: string | undefined,
    private readonly faults: Faults,
  ) {}

  read(attributes: Attributes, place: Place): Pick<DraftLink, "capacity" | "delay"> {
    for (const name of attributes.keys()) {
      if (SOUNDS_LIKE_ONE.test(name) && !CAPACITY.test(name) && !DELAY.test(name))
        this.unreadNames.add(name);
    }
    return {
      capacity: this.faults.at({ ...place, key: "capacity" }, () => this.capacity(attributes)),
      delay: this.faults.at({ ...place, key: "delay" }, () => this.delay(attributes)),
    };
  }

  notes(): string[] {
    const notes = [...this.assumed];
    const read = [...this.readLabels].map(
      ([text, bits]) => `${quote(text)} as ${bitRateText(bits)}`,
    );
    if (read.length > 0)
      notes.push(
        `Read the capacity of ${counted(this.labelled, "link")} from labels: ${listOf(read)}.`,
      );
    if (this.unreadLabels.size > 0)
      notes.push(
        `Found no single speed in these link labels: ${listOf([...this.unreadLabels].map(quote))}.`,
      );
    if (this.unreadNames.size > 0)
      notes.push(
        `Left out these edge attributes: ${listOf([...this.unreadNames].map(quote))}. Names such as "capacity_mbps" and "delay_ms" (one way) are read.`,
      );
    return notes;
  }

  /** A capacity of 0 is how tools write one that is unknown. */
  private capacity(attributes: Attributes): number | undefined {
    const raw = attributes.get("linkspeedraw");
    if (raw) return parseNonNegative(raw, "bitRate") || this.fromLabel(attributes);
    const [speed, prefix] = [attributes.get("linkspeed"), attributes.get("linkspeedunits")];
    if (speed && prefix)
      return this.fromText(`${speed} ${prefix.replace(/^[kmgt]$/i, "$&bit/s")}`, false);
    const found = find(attributes, CAPACITY);
    if (!found) return this.fromLabel(attributes);
    if (!splitQuantity(found.value)) return this.fromText(found.value);
    const unit = found.unit ?? this.capacityUnit;
    if (unit === undefined)
      this.assumed.add("Took capacities with no unit for bit/s; --capacity-unit names another.");
    return parseNonNegative(`${found.value} ${unit ?? ""}`, "bitRate") || undefined;
  }

  private fromLabel(attributes: Attributes): number | undefined {
    const label = attributes.get("linklabel") ?? attributes.get("label");
    return label === undefined ? undefined : this.fromText(label);
  }

  private fromText(text: string, isTold = true): number | undefined {
    const speed = speedInLabel(text);
    if (speed === undefined) this.unreadLabels.add(text);
    else if (isTold) {
      this.readLabels.set(text, speed);
      this.labelled++;
    }
    return speed;
  }

  private delay(attributes: Attributes): number | undefined {
    const found = find(attributes, DELAY);
    if (!found) return undefined;
    if (found.unit === undefined)
      this.assumed.add(
        'Took delays with no unit for seconds; name the attribute "delay_ms" for ms.',
      );
    return parseNonNegative(`${found.value} ${found.unit ?? ""}`.trim(), "time");
  }
}

/** `unit` is what must be added to the value: nothing if it has its own, undefined if unknown. */
function find(attributes: Attributes, pattern: RegExp) {
  for (const [name, value] of attributes) {
    const match = pattern.exec(name);
    if (match) return { value, unit: splitQuantity(value)?.[1] ? "" : match.at(1) };
  }
  return undefined;
}
