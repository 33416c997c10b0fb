import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { PacketloopError } from "../../model/errors.js";
import { counted } from "../../model/words.js";
import { RunnerError } from "../../study/jobs.js";
import { threadCount } from "../open-runner.js";
import { ThreadPool } from "../thread-pool.js";
import { packageVersion } from "../version.js";
import { queueName, Server, within } from "./connection.js";
import { enrol, HEARTBEAT_MS, resign } from "./roster.js";
import {
  addressSchema,
  jobIn,
  presenceKey,
  repliesKey,
  type WireReply,
  writeReply,
} from "./wire.js";

/** A job whose worker has been silent for this long goes to another. */
const LOCK_MS = 6000;
const REPLY_LIFETIME_S = 600;
const GOODBYE_MS = 2000;

export interface RunningWorker {
  description: string;
  /** Jobs under way go back to the queue when their locks run out. */
  stop(): Promise<void>;
}

/** Serves jobs on threads, so that this one stays free to renew their locks. */
export async function startWorker(
  address: string,
  threads: number | undefined,
  onNotice: (notice: string) => void,
): Promise<RunningWorker> {
  const member = { version: packageVersion(), threads: threadCount(threads), id: randomUUID() };
  const server = await Server.at(address);
  const redis = await server.connect();
  const pool = new ThreadPool(member.threads);
  let isStopping = false;
  const worker = new server.bullmq.Worker(
    queueName(member.version),
    ({ data }) => serve(data, redis, pool, () => isStopping),
    {
      connection: redis,
      concurrency: member.threads,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 3,
      maxStalledCount: 3,
    },
  );
  let lastNotice = "";
  const complain = (error: unknown) => {
    const { message } = server.failure("trouble with", error);
    if (message !== lastNotice && !isStopping) onNotice(message);
    lastNotice = message;
  };
  worker.on("error", complain);
  await enrol(redis, member);
  const heartbeat = setInterval(() => {
    if (redis.status === "ready") enrol(redis, member).catch(complain);
  }, HEARTBEAT_MS);
  return {
    description: `packetloop ${member.version} at ${server.name}, with ${counted(member.threads, "thread")}`,
    stop: async () => {
      isStopping = true;
      clearInterval(heartbeat);
      await Promise.allSettled(
        [resign(redis, member), worker.close(true)].map((p) => within(GOODBYE_MS, p)),
      );
      server.disconnect();
      await pool.close();
    },
  };
}

async function serve(request: unknown, redis: Redis, pool: ThreadPool, isStopping: () => boolean) {
  const { data: address } = addressSchema.safeParse(request);
  if (!address || !(await redis.exists(presenceKey(address.client)))) return;
  const reply = await answer(request, pool);
  // Ending the threads fails their jobs, which must be left unfinished for another worker.
  if (isStopping()) return new Promise<void>(() => {});
  const key = repliesKey(address.client);
  await redis
    .multi()
    .rpush(key, writeReply(address.ticket, reply))
    .expire(key, REPLY_LIFETIME_S)
    .exec();
}

async function answer(request: unknown, pool: ThreadPool): Promise<WireReply> {
  try {
    return { outcome: await pool.run(jobIn(request)) };
  } catch (error) {
    const isRefusal = error instanceof PacketloopError && !(error instanceof RunnerError);
    return isRefusal ? { problems: error.problems } : { crash: String(error) };
  }
}
