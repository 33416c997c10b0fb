import { serialize } from "node:v8";
import type { Model } from "../model/model.js";
import { RunnerError, type StudyJob, type StudyOutcome } from "../study/jobs.js";
import { outcomeOf, type Reply } from "./reply.js";
import type { ThreadTask } from "./thread-entry.js";

/** Through dist/, so that it is also found when this file runs from source. */
const ENTRY = new URL("../../dist/execution/thread-entry.js", import.meta.url).href;
const PROGRESS_MS = 200;

export class ThreadPool {
  private readonly pool;
  private readonly shared = new WeakMap<Model, ThreadTask["model"]>();
  private sharedCount = 0;

  constructor(threads: number) {
    // The parent's own flags, such as --eval's, can make a thread refuse to start.
    const options = { filename: ENTRY, minThreads: 0, maxThreads: threads, execArgv: [] };
    this.pool = import("piscina").then(
      ({ Piscina }) => new Piscina({ ...options, idleTimeout: 60_000 }),
    );
  }

  async run<J extends StudyJob>(
    { model, ...job }: J,
    onProgress?: (done: number) => void,
  ): Promise<StudyOutcome<J>> {
    const progress = onProgress && new Float64Array(new SharedArrayBuffer(8));
    const poll = progress && setInterval(() => onProgress(progress[0]), PROGRESS_MS);
    const task: ThreadTask = { job, model: this.share(model), progress };
    try {
      const reply: Reply<StudyOutcome<J>> = await (await this.pool).run(task);
      return outcomeOf(reply);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new RunnerError("a thread ran out of memory; try fewer --threads");
    } finally {
      clearInterval(poll);
    }
  }

  private share(model: Model): ThreadTask["model"] {
    const known = this.shared.get(model);
    if (known) return known;
    const copy = serialize(model);
    const bytes = new Uint8Array(new SharedArrayBuffer(copy.length));
    bytes.set(copy);
    const entry = { id: ++this.sharedCount, bytes };
    this.shared.set(model, entry);
    return entry;
  }

  async close(): Promise<void> {
    await (await this.pool).destroy();
  }
}
