import { attempt, PacketloopError, type Problem } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Place } from "../text.js";

/** Gathers what is wrong with several files, to be told at once. */
export class Faults {
  private readonly found: Problem[] = [];

  add({ file, line }: Place, message: string, key?: string): undefined {
    if (this.found.push({ file, line, key, message }) < LIMITS.problems) return;
    this.found.push({ message: `stopped looking after ${LIMITS.problems} problems` });
    this.check();
  }

  /** Runs `action`, and notes its refusal. */
  at<T>({ file, line, key }: Omit<Problem, "message">, action: () => T): T | undefined {
    const outcome = attempt(action);
    if (!(outcome instanceof PacketloopError)) return outcome;
    for (const problem of outcome.problems) this.found.push({ file, line, key, ...problem });
    if (this.found.length >= LIMITS.problems) this.check();
    return undefined;
  }

  /** For one file, whose parts were not read from top to bottom. */
  checkInLineOrder(): void {
    this.found.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    this.check();
  }

  check(): void {
    if (this.found.length > 0) throw new PacketloopError(this.found);
  }
}
