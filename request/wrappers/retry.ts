import { abortable } from "../send/abortable.ts";
import { isStream } from "../body/body.ts";
import type { Fetch } from "../config.ts";
import { TimeoutError } from "../errors.ts";
import { discard, type FetchInput, globalFetch, methodOf, type WrappedFetch } from "./wrapper.ts";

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
 * Wraps `fetch` to try again after a network failure or a passing status, with jittered exponential
 * back-off or as `Retry-After` asks. It ends with the last real response or error, and never resends a
 * stream.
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
  next: Fetch<Input> = globalFetch,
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
  const timedOut = (): Error => new TimeoutError(`an attempt timed out after ${timeout} ms`);
  const backOff = (attempt: number): number =>
    typeof delay === "function"
      ? Math.min(delay(attempt), maxDelay)
      : Math.min(delay * 2 ** (attempt - 1), maxDelay) * (1 + Math.random()) / 2;

  return async (input, init = {}) => {
    const request = input instanceof Request ? input : undefined;
    const signal = init.signal === undefined ? request?.signal : init.signal;
    const signals = signal ? [signal] : [];
    const mayRepeat = repeatable.includes(methodOf(input, init)) &&
      !isStream(init.body ?? request?.body);
    const sendOnce = async (deadline?: AbortSignal): Promise<Response> =>
      // The caller's signal is linked for good, since it must still abort the reading of the body.
      await next(
        input,
        deadline ? { ...init, signal: AbortSignal.any([deadline, ...signals]) } : init,
      );

    for (let attempt = 1;; attempt++) {
      signal?.throwIfAborted();
      const isLast = !mayRepeat || attempt > limit;
      let outcome: Pick<RetryEvent, "response" | "error">;
      let wait: number | undefined;
      try {
        const response =
          await (timeout ? abortable(signals, timeout, timedOut, false, sendOnce) : sendOnce());
        if (isLast || !statuses.includes(response.status)) return response;
        wait = retryAfter(response);
        if (wait !== undefined && wait > maxDelay) return response;
        discard(response);
        outcome = { response };
      } catch (error) {
        // A TypeError is how `fetch` reports a network failure.
        const mayPass = error instanceof TypeError || error instanceof TimeoutError;
        if (isLast || !mayPass || signal?.aborted) throw error;
        outcome = { error };
      }
      const event = { attempt, delay: wait ?? backOff(attempt), ...outcome };
      await abortable(signals, 0, timedOut, false, async (aborted) => {
        await onRetry?.(event);
        await sleep(event.delay, aborted);
      });
    }
  };
}

/** The wait in milliseconds that a response asks for, if its `Retry-After` makes sense. */
function retryAfter({ headers }: Response): number | undefined {
  const value = headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // An HTTP date starts with its weekday, and is in GMT even in the one form that does not say so.
  const date = /^[a-z]{3}/i.test(value)
    ? Date.parse(value.replace(/(:\d\d \d{4})$/, "$1 GMT"))
    : NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, date - Date.now());
}

/** Resolves after `ms`. Once `signal` has fired it never does, and holds no timer. */
function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return;
    const timer = setTimeout(resolve, Math.min(ms, 2 ** 31 - 1));
    signal.addEventListener("abort", () => clearTimeout(timer));
  });
}
