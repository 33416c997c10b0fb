import { attempt, PacketloopError, type Problem } from "../../model/errors.js";
import type { Place } from "./draft.js";

const MOST_FAULTS = 1000;

/** Gathers what is wrong with several files, to be told at once. */
export class Faults {
  private readonly found: Problem[] = [];

  add({ file, line }: Place, message: string): undefined {
    if (this.found.push({ file, line, message }) < MOST_FAULTS) return;
    this.found.push({ message: `stopped looking after ${MOST_FAULTS} problems` });
    this.check();
  }

  /** Runs `action`, and notes its refusal. */
  at<T>({ file, line, key }: Omit<Problem, "message">, action: () => T): T | undefined {
    const outcome = attempt(action);
    if (!(outcome instanceof PacketloopError)) return outcome;
    for (const problem of outcome.problems) this.found.push({ file, line, key, ...problem });
    if (this.found.length >= MOST_FAULTS) this.check();
    return undefined;
  }

  check(): void {
    if (this.found.length > 0) throw new PacketloopError(this.found);
  }
}

/** For a fault past which nothing can be read. */
export function refusal({ file, line }: Place, message: string): PacketloopError {
  return new PacketloopError([{ file, line, message }]);
}
