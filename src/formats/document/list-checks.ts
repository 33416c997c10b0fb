import { findWord, quote } from "../../model/words.js";
import type { Mapping } from "../plain-data.js";
import type { Problems } from "../problems.js";

/** Comes before the schema, so that a list that is too long is not read at all. */
export function checkCounts(
  data: Mapping,
  limits: Record<string, number>,
  whole: string,
  problems: Problems,
): void {
  for (const [typed, list] of Object.entries(data)) {
    const key = findWord(typed, Object.keys(limits));
    if (!key || !Array.isArray(list)) continue;
    if (list.length === 0) problems.add([key], `is empty; ${whole} needs at least one`);
    if (list.length <= limits[key]) continue;
    problems.stop(
      [key],
      `more than ${limits[key].toLocaleString("en-US")} ${key}; split the model`,
    );
  }
}

export function checkNames(
  given: ({ name?: string | null } | null)[],
  noun: string,
  problems: Problems,
): void {
  const firstWith = new Map<string, number>();
  given.forEach((item, i) => {
    if (!item || item.name === null) return;
    const name = item.name ?? String(i + 1);
    const first = firstWith.get(name);
    if (first === undefined) firstWith.set(name, i);
    else {
      const why =
        item.name && given[first]?.name ? "" : ` (a ${noun} with no name takes its position)`;
      problems.add(
        [`${noun}s`, i, "name"],
        `${noun}s[${first}] is named ${quote(name)} too${why}; rename one`,
      );
    }
  });
}
