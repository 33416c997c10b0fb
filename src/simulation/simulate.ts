import { checkArguments } from "../model/arguments.js";
import type { Model, ResultOf } from "../model/model.js";
import { figure } from "../model/results.js";
import { addHistograms } from "./analysis/histograms.js";
import { addTally, Estimates } from "./analysis/tally.js";
import { inThisThread, type JobRunner, type Observations, subjectOf } from "./jobs.js";
import { type Settings, type SimulateOptions, settingsOf } from "./options.js";
import { BATCHES } from "./pilot.js";
import { firstPlan, nextPlan, type Plan } from "./plan.js";
import { capWarnings, clockWarnings, warmupWarnings } from "./run-warnings.js";
import { leastPrecise } from "./subject.js";

export type { SimulateOptions };

const PILOT_SHARE_OF_WORK = 0.1;

/** Simulates the model. The result depends on the model and the options, never on the runner. */
export async function simulate<M extends Model>(
  callersModel: M,
  options: SimulateOptions = {},
  runner: JobRunner = inThisThread,
): Promise<ResultOf<M>> {
  checkArguments(callersModel, options);
  // Compiled models are cached by identity, and the caller may change theirs between calls.
  const model: Model = { ...callersModel };
  const settings = settingsOf(options);
  const subject = subjectOf(model);
  const pilot = await runPilotIfNeeded(model, settings, runner);
  const spent = { work: pilot?.work ?? 0, transmissions: pilot?.transmissions ?? 0 };
  let plan = firstPlan(settings, pilot);
  let kept: Observations | undefined;
  for (;;) {
    const workPerSecond = pilot?.workPerSecond ?? subject.peakRate;
    const seen = await replicate({ model, settings, runner, plan, workPerSecond }, kept);
    const estimates = new Estimates(seen.tally);
    const least = leastPrecise(subject, estimates);
    const converged = least.precision <= settings.precision;
    const reached = { ...least, planWork: seen.work, allWork: spent.work + seen.work };
    const next = settings.seeksPrecision && !converged && nextPlan(settings, plan, reached);
    if (!next) {
      const warnings = [
        ...warmupWarnings(settings, plan, pilot),
        ...clockWarnings(subject, plan),
        ...capWarnings(settings, least),
      ];
      const run = {
        seed: settings.seed,
        replications: plan.replications,
        duration: plan.duration,
        warmup: plan.warmup,
        transmissions: spent.transmissions + seen.transmissions,
        converged,
        precision: figure(least.precision),
      };
      const header = { format: 1, method: "simulation", warnings, run } as const;
      return subject.result(header, estimates, seen.histograms) as ResultOf<M>;
    }
    kept = next.duration === plan.duration ? seen : undefined;
    if (!kept) {
      spent.work += seen.work;
      spent.transmissions += seen.transmissions;
    }
    plan = next;
  }
}

async function runPilotIfNeeded(model: Model, settings: Settings, runner: JobRunner) {
  const { seed, duration, warmup, maxTransmissions } = settings;
  if (duration !== undefined && warmup !== undefined) return undefined;
  const precision = duration === undefined ? settings.precision : undefined;
  const budget = PILOT_SHARE_OF_WORK * maxTransmissions;
  return runner.run({ kind: "pilot", model, seed, budget, precision });
}

interface Round {
  model: Model;
  settings: Settings;
  runner: JobRunner;
  plan: Plan;
  workPerSecond: number;
}

/** Runs the replications that `kept` lacks, and adds them in their order whenever they end. */
async function replicate(round: Round, kept?: Observations): Promise<Observations> {
  const { model, settings, runner, plan } = round;
  const { warmup, duration, replications } = plan;
  const job = {
    kind: "replication",
    model,
    seed: settings.seed,
    warmup,
    duration,
    batches: replications === 1 ? BATCHES : 1,
    expectedWork: duration * round.workPerSecond,
  } as const;
  const underWay: Promise<Observations>[] = [];
  let done = kept?.tally.count ?? 0;
  const fractions = new Array<number>(replications).fill(0).fill(1, 0, done);
  let progress = done;
  const report = (replication: number, fraction: number) => {
    progress += fraction - fractions[replication];
    fractions[replication] = fraction;
    settings.onProgress?.(done === replications ? 1 : Math.min(1, progress / replications));
  };
  const next = () => {
    while (underWay.length < runner.concurrency && done + underWay.length < replications) {
      const replication = done + underWay.length;
      const onProgress =
        settings.onProgress && ((fraction: number) => report(replication, fraction));
      const outcome = runner.run({ ...job, replication }, onProgress);
      // A failure surfaces when its turn comes; until then it is not an unhandled one.
      outcome.catch(() => {});
      underWay.push(outcome);
    }
    return underWay.splice(0, 1)[0];
  };
  let sum = kept;
  do {
    sum = addObservations(sum, await next());
    report(done++, 1);
  } while (done < replications);
  return sum;
}

function addObservations(sum: Observations | undefined, more: Observations): Observations {
  return {
    tally: addTally(sum?.tally, more.tally),
    histograms: addHistograms(sum?.histograms, more.histograms),
    work: (sum?.work ?? 0) + more.work,
    transmissions: (sum?.transmissions ?? 0) + more.transmissions,
  };
}
