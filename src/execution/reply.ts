import { attempt, PacketloopError, type Problem } from "../model/errors.js";

/** A job's end as data. A refusal is the job's own answer, and must reach the user as one. */
export type Reply<T> = { outcome: T } | { problems: Problem[] };

export function replyTo<T>(action: () => T): Reply<T> {
  const outcome = attempt(action);
  return outcome instanceof PacketloopError ? { problems: outcome.problems } : { outcome };
}

export function outcomeOf<T>(reply: Reply<T>): T {
  if ("problems" in reply) throw new PacketloopError(reply.problems);
  return reply.outcome;
}
