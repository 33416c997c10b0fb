import type { Command } from "commander";
import { threadsFlag } from "../execution.js";
import type { Terminal } from "../terminal.js";

export function addWorker(program: Command, terminal: Terminal): void {
  program
    .command("worker")
    .description("serve the jobs that other commands hand to --queue")
    .requiredOption("--queue <url>", "the redis:// address to take jobs from")
    .addOption(threadsFlag())
    .action(async ({ queue, threads }: { queue: string; threads?: number }) => {
      const { startWorker } = await import("../../execution/cluster/worker.js");
      const say = (notice: string) => terminal.err(`${notice}\n`);
      const worker = await startWorker(queue, threads, say);
      const stopped = new Promise((resolve) => {
        process.once("SIGINT", resolve).once("SIGTERM", resolve);
      });
      say(`serving ${worker.description}`);
      await stopped;
      await worker.stop();
    });
}
