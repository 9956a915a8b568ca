import { createStream, type ItemStream, openStream } from "@hulla/api/adapter";
import { isNetworkError } from "../errors/network_error.ts";
import { isObject } from "../kinds.ts";
import { backOff, sleep } from "../wrappers/back_off.ts";

/** What {@linkcode resume} takes. */
export interface ResumeOptions {
  /** How many times in a row to try again, 8 by default. An item starts the count anew. */
  readonly limit?: number | undefined;
  /** Ends the stream, and any wait, with its reason. */
  readonly signal?: AbortSignal | null | undefined;
}

const FIRST_WAIT = 300;
const LONGEST_WAIT = 10_000;
/** A quiet stream that stayed open this long was working, so its cut starts the count anew too. */
const LONG_LIVED = 10_000;

/**
 * One stream made of several: after a network failure, a timeout or a 502 to 504, it waits and calls
 * `open` again with the last item. `open` also gets a signal, which can cancel an opening.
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
    for (let failures = 0;;) {
      try {
        if (!current) {
          current = await openStream((opening) => open(last, opening), [closed.signal]);
          openedAt = Date.now();
        }
        const step = await current.next();
        last = step.value;
        return step;
      } catch (error) {
        const wasOpen = current !== undefined;
        if (wasOpen && Date.now() - openedAt > LONG_LIVED) failures = 0;
        current = undefined;
        failures++;
        if (failures > limit || !mayPass(error, wasOpen)) throw error;
        await sleep(backOff(failures, FIRST_WAIT, LONGEST_WAIT), closed.signal);
      }
    }
  }
  return createStream({ next, close: () => closed.abort() }, signal ? [signal] : []);
}

function mayPass(error: unknown, wasOpen: boolean): boolean {
  if (!isObject(error)) return false;
  const { name, status } = error;
  // A signal's own timeout is a DOMException, and would end each new try too.
  const isTimeout = name === "TimeoutError" && error.constructor.name !== "DOMException";
  // Inside a stream, a status is how its server has ended it.
  const isUnavailable = !wasOpen && (status === 502 || status === 503 || status === 504);
  return isNetworkError(error) || isTimeout || isUnavailable;
}
