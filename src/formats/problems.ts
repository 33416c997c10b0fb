import { attempt, PacketloopError, type Problem } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Model } from "../model/model.js";

/** The keys and list positions that lead to a value. */
export type Path = readonly (string | number)[];

/** A file's text as plain data, and the way back from a value to its line. */
export interface Source {
  data: unknown;
  linesOf(paths: Path[]): (number | undefined)[];
}

/** One model of a file, and what its reader had to say of it. */
export interface Reading {
  model: Model;
  warnings: string[];
}

interface Finding {
  path: Path;
  message: string;
  line?: number;
}

export const TOO_DEEP = `lists and mappings are nested more than ${LIMITS.nesting} deep; flatten them`;
export const REPEATED_KEY = "this key is given twice; keep one";

/** "channels[3].route" */
function keyOf(path: Path): string {
  const steps = path.map((step) =>
    typeof step === "number" ? `[${step}]` : `.${JSON.stringify(step.slice(0, 60)).slice(1, -1)}`,
  );
  return steps.join("").replace(/^\./, "");
}

/** Gathers all that is wrong with one document, to be told at once. */
export class Problems {
  /** Set once the text is parsed. Finding a line is costly, so only a refusal or a warning does it. */
  linesOf: Source["linesOf"] = () => [];
  private readonly found = new Map<string, Finding>();
  private readonly doubts: Finding[] = [];

  constructor(private readonly file?: string) {}

  /** Returns null, which stands for a value whose fault has been told. */
  add(path: Path, message: string, line?: number): null {
    this.found.set(`${keyOf(path)} ${line} ${message}`, { path, message, line });
    if (this.found.size < LIMITS.problems) return null;
    throw this.refusal({ message: `stopped looking after ${LIMITS.problems} problems` });
  }

  /** For a fault past which nothing can be read. */
  stop(path: Path, message: string, line?: number): never {
    this.add(path, message, line);
    throw this.refusal();
  }

  /** Runs `action`, and notes its refusal as a problem at `path`. */
  at<T>(path: Path, action: () => T): T | null {
    const outcome = attempt(action);
    return outcome instanceof PacketloopError ? this.add(path, outcome.message) : outcome;
  }

  /** For what can be read, but may not be what was meant. */
  warn(path: Path, message: string, line?: number): void {
    this.doubts.push({ path, message, line });
  }

  /** The model, with the warnings given since the one before it. */
  reading(model: Model): Reading {
    const doubts = this.doubts.length > 0 ? this.located(this.doubts.splice(0)) : [];
    return { model, warnings: doubts.map((doubt) => new PacketloopError([doubt]).message) };
  }

  refusal(...last: Problem[]): PacketloopError {
    return new PacketloopError([...this.located([...this.found.values()]), ...last]);
  }

  private located(found: Finding[]): Problem[] {
    const lines = this.linesOf(found.map(({ path }) => path));
    const located = found.map(({ path, message, line }, i) => ({
      file: this.file,
      line: line ?? lines[i],
      key: keyOf(path) || undefined,
      message,
    }));
    return located.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }

  get any(): boolean {
    return this.found.size > 0;
  }
}
