import { createStream, type ItemStream, openStream } from "@hulla/api/adapter";
import { isNetworkError } from "../errors/network_error.ts";
import { isObject } from "../type_guards.ts";
import { getBackoffDelay, sleep } from "../wrappers/backoff.ts";

/** Options for {@linkcode resume}. */
export interface ResumeOptions {
  /**
   * The maximum number of consecutive reconnection attempts. Receiving an item resets the count.
   * @default 8
   */
  readonly limit?: number | undefined;
  /** Aborts the stream, including any backoff delay, with the signal's reason. */
  readonly signal?: AbortSignal | null | undefined;
}

const BASE_DELAY_MS = 300;
const MAX_DELAY_MS = 10_000;
/**
 * A connection that stayed open this many milliseconds also resets the count, even if it had no
 * items.
 */
const LONG_LIVED_MS = 10_000;

/**
 * Creates a stream that reconnects. After a network error, a timeout, or a 502, 503 or 504
 * response, it waits with exponential backoff and calls `open` again with the last item received.
 * `open` also receives a signal, for cancelling the connection attempt.
 *
 * @example
 * ```ts
 * import { resolveStream, resume } from "@hulla/api-request";
 *
 * const after = (last = 0) => resolveStream<number>(`data:application/jsonl,${last + 1}`, { method: "get" });
 * for await (const count of resume(after)) {
 *   count; // 1
 * }
 * ```
 */
export function resume<T>(
  open: (
    last: T | undefined,
    signal: AbortSignal,
  ) => AsyncIterable<T> | PromiseLike<AsyncIterable<T>>,
  { limit = 8, signal }: ResumeOptions = {},
): ItemStream<T> {
  if (!(limit >= 0)) throw new RangeError(`Cannot resume ${limit} times: give 0 or more`);
  const closed = new AbortController();
  let current: ItemStream<T> | undefined;
  let openedAt = 0;
  let last: T | undefined;

  async function next(): Promise<IteratorResult<T>> {
    for (let failedAttempts = 0;;) {
      try {
        if (!current) {
          current = await openStream((openSignal) => open(last, openSignal), [closed.signal]);
          openedAt = Date.now();
        }
        const result = await current.next();
        last = result.value;
        return result;
      } catch (error) {
        const wasOpen = current !== undefined;
        if (wasOpen && Date.now() - openedAt > LONG_LIVED_MS) failedAttempts = 0;
        current = undefined;
        failedAttempts++;
        if (failedAttempts > limit || !canResume(error, wasOpen)) throw error;
        await sleep(getBackoffDelay(failedAttempts, BASE_DELAY_MS, MAX_DELAY_MS), closed.signal);
      }
    }
  }
  return createStream({ next, close: () => closed.abort() }, signal ? [signal] : []);
}

function canResume(error: unknown, wasOpen: boolean): boolean {
  if (!isObject(error)) return false;
  const { name, status } = error;
  // `AbortSignal.timeout()` aborts with a DOMException. That signal stays aborted, so retrying is
  // pointless.
  const isTimeout = name === "TimeoutError" && error.constructor.name !== "DOMException";
  // Once the stream is open, an error with a status means that the server ended it deliberately.
  const isUnavailable = !wasOpen && (status === 502 || status === 503 || status === 504);
  return isNetworkError(error) || isTimeout || isUnavailable;
}
