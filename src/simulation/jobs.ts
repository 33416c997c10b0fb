import type { Model } from "../model/model.js";
import type { Histograms } from "./analysis/histograms.js";
import type { Tally } from "./analysis/tally.js";
import { NetworkSubject } from "./network/network-subject.js";
import { measure, type PilotFindings, runPilot } from "./pilot.js";
import { QueueingSubject } from "./queueing/queueing-subject.js";
import type { Simulator, Subject } from "./subject.js";

/** A job is plain data, and its outcome depends on nothing else, so it can run anywhere. */
export type Job = PilotJob | ReplicationJob;

export interface PilotJob {
  kind: "pilot";
  model: Model;
  seed: number;
  budget: number;
  precision?: number;
}

export interface ReplicationJob {
  kind: "replication";
  model: Model;
  seed: number;
  replication: number;
  warmup: number;
  duration: number;
  batches: number;
  /** A guess, for choosing where to run it. */
  expectedWork: number;
}

export interface Observations {
  tally: Tally;
  histograms: Histograms;
  work: number;
  transmissions: number;
}

export interface Outcomes {
  pilot: PilotFindings;
  replication: Observations;
}

export type Outcome<J extends Job> = Outcomes[J["kind"]];

export interface JobRunner {
  /** How many jobs are worth having under way at once. */
  readonly concurrency: number;
  /** A runner that cannot see inside a job need not call `onProgress`. */
  run<J extends Job>(job: J, onProgress?: (fraction: number) => void): Promise<Outcome<J>>;
}

export const inThisThread: JobRunner = {
  concurrency: 1,
  run: async (job, onProgress) => runJob(job, onProgress),
};

/** Compiling a large model costs as much as a short replication, so its jobs share the work. */
const subjects = new WeakMap<Model, Subject>();

export function subjectOf(model: Model): Subject {
  const subject =
    subjects.get(model) ??
    (model.kind === "network" ? new NetworkSubject(model) : new QueueingSubject(model));
  subjects.set(model, subject);
  return subject;
}

export function streamSeed(seed: number, replication: number | "pilot"): string {
  return `${seed}/${replication}`;
}

export function runJob<J extends Job>(job: J, onProgress?: (fraction: number) => void): Outcome<J> {
  const subject = subjectOf(job.model);
  if (job.kind === "replication") return replicate(subject, job, onProgress) as Outcome<J>;
  const simulator = subject.start(streamSeed(job.seed, "pilot"));
  return runPilot(subject, simulator, job.budget, job.precision) as Outcome<J>;
}

function replicate(
  subject: Subject,
  { seed, replication, warmup, duration, batches }: ReplicationJob,
  onProgress?: (fraction: number) => void,
): Observations {
  const simulator = subject.start(streamSeed(seed, replication));
  if (onProgress) reportProgress(simulator, duration, onProgress);
  if (warmup > 0) simulator.advance(warmup);
  simulator.collect();
  const histograms = simulator.startHistograms();
  const tally = measure(simulator, duration, batches);
  return { tally, histograms, work: simulator.work, transmissions: simulator.transmissions };
}

const PROGRESS_STEPS = 200;

/** Pausing between events changes nothing in their order. */
function reportProgress(simulator: Simulator, duration: number, report: (done: number) => void) {
  const advance = simulator.advance.bind(simulator);
  const stride = duration / PROGRESS_STEPS;
  simulator.advance = (until) => {
    while (simulator.now + 2 * stride < until) {
      advance(simulator.now + stride);
      report(simulator.now / duration);
    }
    advance(until);
  };
}
