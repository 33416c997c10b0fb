import { attempt, PacketloopError, type Problem } from "../../../model/errors.js";
import { listOf } from "../../../model/words.js";

const MOST_PROBLEMS = 1000;

/** Gathers what is wrong with one table, and what was assumed or left out, to be told at once. */
export class Findings {
  private readonly problems: Problem[] = [];
  private readonly told = new Map<string, Set<number>>();

  constructor(readonly file: string) {}

  fault(line: number, message: string, key?: string): undefined {
    this.problems.push({ file: this.file, line, key, message });
    if (this.problems.length < MOST_PROBLEMS) return;
    this.problems.push({ message: `stopped looking after ${MOST_PROBLEMS} problems` });
    throw new PacketloopError(this.problems);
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
    if (this.problems.length > 0) {
      throw new PacketloopError(this.problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
    }
    return [...this.told].map(([sentence, lines]) => {
      const where = ` (line${lines.size > 1 ? "s" : ""} ${listOf([...lines].map(String))})`;
      return `${this.file}: ${sentence}${lines.size > 0 ? where : ""}.`;
    });
  }
}
