import { joinSignals } from "@hulla/api/adapter";
import type { Fetch } from "../config.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import { createDetachedError } from "../errors/request_error.ts";
import { isNodeStream, isRequest, isStream } from "../type_guards.ts";
import { runAbortable, throwIfAborted } from "../send/abortable.ts";
import { callFetch } from "../send/call_fetch.ts";
import { getBackoffDelay, sleep } from "./backoff.ts";
import { isRetryable } from "./is_retryable.ts";
import { parseRetryAfter } from "./retry_after.ts";
import {
  discardBody,
  type FetchInput,
  getMethod,
  markAsWrapper,
  type WrappedFetch,
} from "./wrapper.ts";

/** Describes a failed attempt that is about to be retried. */
export interface RetryEvent {
  /** The number of the attempt that failed, starting at 1. */
  readonly attempt: number;
  /** The delay before the next attempt, in milliseconds. */
  readonly delay: number;
  /** The response, if there was one. Its body has been discarded. */
  readonly response?: Response;
  /** The error, if there was no response. */
  readonly error?: unknown;
}

/** Options for {@linkcode retry}. */
export interface RetryOptions {
  /**
   * The maximum number of retries after the first attempt.
   * @default 2
   */
  readonly limit?: number | undefined;
  /**
   * The HTTP methods to retry.
   * @default ["GET", "HEAD", "OPTIONS", "PUT", "DELETE"]
   */
  readonly methods?: readonly string[] | undefined;
  /**
   * The status codes to retry.
   * @default [408, 429, 500, 502, 503, 504]
   */
  readonly statuses?: readonly number[] | undefined;
  /**
   * The base backoff delay in milliseconds. It doubles with each attempt, and the actual delay is
   * random between half of it and all of it. Pass a function to return the exact delay instead.
   * @default 300
   */
  readonly delay?: number | ((attempt: number) => number) | undefined;
  /**
   * The maximum delay in milliseconds. If `Retry-After` asks for longer, the response is returned
   * without retrying.
   * @default 30_000
   */
  readonly maxDelay?: number | undefined;
  /**
   * Timeout in milliseconds for each attempt to receive the response headers. `0` disables it.
   * @default 0
   */
  readonly timeout?: number | undefined;
  /** Called and awaited before each delay. If it throws, the call rejects with that error. */
  readonly onRetry?: ((event: RetryEvent) => unknown) | undefined;
}

/**
 * Wraps `fetch` to retry after a network error, and on 408, 429, 500, 502, 503 and 504. It follows
 * `Retry-After`, and otherwise uses exponential backoff. When the retries run out, it returns the
 * last response or throws the last error. A request with a streaming body is never retried.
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
  const retryMethods = methods.map((method) => method.toUpperCase());
  const createTimeoutError = (): Error =>
    createDetachedError({ state: `an attempt timed out after ${timeout} ms` }, TimeoutError);
  const getDelay = (attempt: number): number =>
    typeof delay === "function"
      ? Math.min(delay(attempt), maxDelay)
      : getBackoffDelay(attempt, delay, maxDelay);

  return markAsWrapper(next, async (input, init = {}) => {
    const request = isRequest(input) ? input : undefined;
    const signal = init.signal === undefined ? request?.signal : init.signal;
    const signals = signal ? [signal] : [];
    const body = init.body ?? request?.body;
    const canRetry = retryMethods.includes(getMethod(input, init)) && !isStream(body) &&
      !isNodeStream(body);
    const sendWithTimeout = async (timeoutSignal: AbortSignal): Promise<Response> => {
      // On success, keep the caller's signal linked: it must still be able to abort reading the
      // body.
      const joined = joinSignals([timeoutSignal, ...signals]);
      try {
        return await callFetch(next, input, { ...init, signal: joined.signal });
      } catch (error) {
        joined.release();
        throw error;
      }
    };

    for (let attempt = 1;; attempt++) {
      throwIfAborted(signal);
      const isLast = !canRetry || attempt > limit;
      let outcome: Pick<RetryEvent, "response" | "error">;
      let retryAfterMs: number | undefined;
      try {
        const response = timeout
          ? await runAbortable(sendWithTimeout, { signals, timeout, createTimeoutError })
          : await callFetch(next, input, init);
        if (isLast || !statuses.includes(response.status)) return response;
        retryAfterMs = parseRetryAfter(response);
        if (retryAfterMs !== undefined && retryAfterMs > maxDelay) return response;
        discardBody(response);
        outcome = { response };
      } catch (error) {
        if (isLast || signal?.aborted || !isRetryable(error, request?.url ?? `${input}`, init)) {
          throw error;
        }
        outcome = { error };
      }
      const event = { attempt, delay: retryAfterMs ?? getDelay(attempt), ...outcome };
      const pause = async (aborted: AbortSignal): Promise<void> => {
        await onRetry?.(event);
        await sleep(event.delay, aborted);
      };
      await runAbortable(pause, { signals });
    }
  });
}
