import type { Redis } from "ioredis";
import { RunnerError } from "../../study/jobs.js";

const CONNECT_MS = 5000;

/** Each version has its own queue, so that a worker never takes a job that it could answer differently. */
export function queueName(version: string): string {
  return `packetloop-${version}`;
}

/** One Redis server, and the optional packages that reach it. Its password stays in here. */
export class Server {
  private readonly connections: Redis[] = [];

  private constructor(
    private readonly url: URL,
    readonly bullmq: typeof import("bullmq"),
    private readonly ioredis: { Redis: typeof Redis },
  ) {}

  static async at(address: string): Promise<Server> {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (
      !url?.hostname ||
      !/^rediss?:$/.test(url.protocol) ||
      !/^\/?\d*$/.test(url.pathname) ||
      url.hash ||
      url.search
    ) {
      throw new RunnerError(
        "the queue must be an address such as redis://host:6379 or rediss://user:password@host/0, with any special character of the password percent-encoded",
      );
    }
    try {
      return new Server(url, ...(await Promise.all([import("bullmq"), import("ioredis")])));
    } catch (error) {
      if (!/MODULE_NOT_FOUND/.test(String((error as NodeJS.ErrnoException).code))) throw error;
      throw new RunnerError(
        'a queue needs two optional packages; add them beside packetloop with "npm install bullmq ioredis"',
      );
    }
  }

  /** The address without user or password. */
  get name(): string {
    return `${this.url.protocol}//${this.url.host}${this.url.pathname}`;
  }

  /** Fails at once if Redis cannot be reached; a connection that drops later keeps retrying. */
  async connect(): Promise<Redis> {
    let hasConnected = false;
    let lastError: unknown;
    const redis = new this.ioredis.Redis({
      ...this.target(),
      lazyConnect: true,
      connectTimeout: CONNECT_MS,
      maxRetriesPerRequest: null,
      retryStrategy: () => (hasConnected ? 500 : null),
    });
    this.connections.push(redis);
    redis.on("error", (error) => {
      lastError ??= error;
    });
    try {
      await within(
        CONNECT_MS,
        redis.connect().then(() => redis.ping()),
      );
      // A database that does not exist is only reported as an event.
      if (lastError) throw lastError;
    } catch (error) {
      this.disconnect();
      throw this.failure("cannot reach", lastError ?? error);
    }
    hasConnected = true;
    return redis;
  }

  private target() {
    const { hostname, port, pathname, username, password, protocol } = this.url;
    return {
      host: hostname.replace(/^\[|\]$/g, ""),
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decoded(username) || undefined,
      password: decoded(password) || undefined,
      tls: protocol === "rediss:" ? {} : undefined,
    };
  }

  failure(what: string, cause: unknown): RunnerError {
    const { message, code } = cause as NodeJS.ErrnoException;
    if (/WRONGPASS|NOAUTH|\bAUTH\b/.test(message)) {
      return new RunnerError(`Redis at ${this.name} refused the login; check the password`);
    }
    const password = decoded(this.url.password);
    const reason = String(code ?? message);
    const safe = password ? reason.replaceAll(password, "***") : reason;
    return new RunnerError(
      `${what} Redis at ${this.name} (${safe}); check that it is running there`,
    );
  }

  disconnect(): void {
    for (const redis of this.connections) redis.disconnect();
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A command to a server that has gone quiet would wait for ever. */
export async function within<T>(ms: number, promise: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error("no answer")), ms);
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}
