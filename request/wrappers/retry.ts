import { joinSignals } from "@hulla/api/adapter";
import type { Fetch } from "../config.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import { fault } from "../errors/fault.ts";
import { isNodeStream, isRequest, isStream } from "../kinds.ts";
import { abortable, throwIfAborted } from "../send/abortable.ts";
import { callFetch } from "../send/call_fetch.ts";
import { backOff, sleep } from "./back_off.ts";
import { mayPass } from "./may_pass.ts";
import { retryAfter } from "./retry_after.ts";
import { discard, type FetchInput, methodOf, type WrappedFetch, wrapping } from "./wrapper.ts";

/** An attempt that failed, and that is about to be repeated. */
export interface RetryEvent {
  /** Which attempt failed, counting from 1. */
  readonly attempt: number;
  /** The milliseconds until the next one. */
  readonly delay: number;
  /** The response, if there was one. Its body has been discarded. */
  readonly response?: Response;
  /** The failure, if there was no response. */
  readonly error?: unknown;
}

/** What {@linkcode retry} takes. */
export interface RetryOptions {
  /** How many times to try again after the first attempt. The default is 2. */
  readonly limit?: number | undefined;
  /** The methods that are safe to repeat. The default is GET, HEAD, OPTIONS, PUT and DELETE. */
  readonly methods?: readonly string[] | undefined;
  /** The statuses worth another try. The default is 408, 429, 500, 502, 503 and 504. */
  readonly statuses?: readonly number[] | undefined;
  /**
   * The longest first wait in milliseconds, 300 by default. It doubles with each attempt, and a wait
   * falls at random in its upper half. A function gives the exact wait after an attempt instead.
   */
  readonly delay?: number | ((attempt: number) => number) | undefined;
  /** The longest wait, 30,000 ms by default. A longer `Retry-After` ends the retries. */
  readonly maxDelay?: number | undefined;
  /** Milliseconds for each attempt to bring the response's headers. */
  readonly timeout?: number | undefined;
  /** Called, and awaited, before each wait. A throw ends the call with that error. */
  readonly onRetry?: ((event: RetryEvent) => unknown) | undefined;
}

/**
 * Wraps `fetch` to retry after a network failure, and on 408, 429, 500, 502, 503 and 504. It waits as
 * `Retry-After` asks, or else with exponential back-off. After the last try, it gives that try's
 * response or error. It never resends a stream.
 *
 * @example
 * ```ts
 * import { retry } from "@hulla/api-request";
 *
 * const statuses = [503, 200];
 * const flaky = () => new Response(null, { status: statuses.shift()! });
 * (await retry({ delay: 1 }, flaky)("/orders")).status; // 200
 * ```
 */
export function retry<Input extends FetchInput = FetchInput>(
  options: RetryOptions = {},
  next?: Fetch<Input>,
): WrappedFetch<Input> {
  const {
    limit = 2,
    methods = ["GET", "HEAD", "OPTIONS", "PUT", "DELETE"],
    statuses = [408, 429, 500, 502, 503, 504],
    delay = 300,
    maxDelay = 30_000,
    timeout,
    onRetry,
  } = options;
  if (!(limit >= 0)) throw new RangeError(`Cannot retry ${limit} times: give 0 or more`);
  const repeatable = methods.map((method) => method.toUpperCase());
  const timedOut = (): Error =>
    fault({ state: `an attempt timed out after ${timeout} ms` }, TimeoutError);
  const waitAfter = (attempt: number): number =>
    typeof delay === "function"
      ? Math.min(delay(attempt), maxDelay)
      : backOff(attempt, delay, maxDelay);

  return wrapping(next, async (input, init = {}) => {
    const request = isRequest(input) ? input : undefined;
    const signal = init.signal === undefined ? request?.signal : init.signal;
    const signals = signal ? [signal] : [];
    const body = init.body ?? request?.body;
    const mayRepeat = repeatable.includes(methodOf(input, init)) && !isStream(body) &&
      !isNodeStream(body);
    const sendBefore = async (deadline: AbortSignal): Promise<Response> => {
      // The caller's signal stays linked to a response, since it must still abort the reading.
      const joined = joinSignals([deadline, ...signals]);
      try {
        return await callFetch(next, input, { ...init, signal: joined.signal });
      } catch (error) {
        joined.release();
        throw error;
      }
    };

    for (let attempt = 1;; attempt++) {
      throwIfAborted(signal);
      const isLast = !mayRepeat || attempt > limit;
      let outcome: Pick<RetryEvent, "response" | "error">;
      let wait: number | undefined;
      try {
        const response = timeout
          ? await abortable(sendBefore, { signals, timeout, timedOut })
          : await callFetch(next, input, init);
        if (isLast || !statuses.includes(response.status)) return response;
        wait = retryAfter(response);
        if (wait !== undefined && wait > maxDelay) return response;
        discard(response);
        outcome = { response };
      } catch (error) {
        if (isLast || signal?.aborted || !mayPass(error, request?.url ?? `${input}`, init)) {
          throw error;
        }
        outcome = { error };
      }
      const event = { attempt, delay: wait ?? waitAfter(attempt), ...outcome };
      const pause = async (aborted: AbortSignal): Promise<void> => {
        await onRetry?.(event);
        await sleep(event.delay, aborted);
      };
      await abortable(pause, { signals });
    }
  });
}
