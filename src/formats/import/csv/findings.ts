import { attempt, PacketloopError } from "../../../model/errors.js";
import { listOf } from "../../../model/words.js";
import { Faults } from "../faults.js";

/** Gathers what is wrong with one table, and what was assumed or left out, to be told at once. */
export class Findings {
  private readonly faults = new Faults();
  private readonly told = new Map<string, Set<number>>();

  constructor(readonly file: string) {}

  fault(line: number, message: string, key?: string): undefined {
    return this.faults.add({ file: this.file, line }, message, key);
  }

  /** Runs `action`, and keeps its refusal as a problem. */
  at<T>(line: number, key: string | undefined, action: () => T): T | undefined {
    const outcome = attempt(action);
    return outcome instanceof PacketloopError ? this.fault(line, outcome.message, key) : outcome;
  }

  /** One sentence is told once, with the lines that it is about. */
  note(sentence: string, line?: number): void {
    const lines = this.told.get(sentence) ?? new Set();
    this.told.set(sentence, line === undefined ? lines : lines.add(line));
  }

  /** The notes of a sound table; a faulty one is refused. */
  finish(): string[] {
    this.faults.checkInLineOrder();
    return [...this.told].map(([sentence, lines]) => {
      const where = ` (line${lines.size > 1 ? "s" : ""} ${listOf([...lines].map(String))})`;
      return `${this.file}: ${sentence}${lines.size > 0 ? where : ""}.`;
    });
  }
}
