/** What every section of the benchmark shares. */
import { renderTable } from "../dist/report/table.js";

export const ROUNDS = 5;

/** Runs each trial once a round, so that a slow spell of the machine falls on all of them. */
export async function interleaved<T>(trials: (() => T | Promise<T>)[]): Promise<T[][]> {
  const samples = trials.map((): T[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, trial] of trials.entries()) samples[i].push(await trial());
  }
  return samples;
}

/** The rows' keys are the headers. */
export function printTable(rows: Record<string, string>[]): void {
  const [key, ...columns] = Object.keys(rows[0]).map((header) => ({
    header,
    cells: rows.map((row) => row[header]),
  }));
  console.log(`${renderTable({ key, groups: [{ columns }] }).join("\n")}\n`);
}
