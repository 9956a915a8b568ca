import { joinSignals } from "@hulla/api/adapter";
import type { RequestCallContext } from "../config.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import type { RequestPlan } from "../plan.ts";

/**
 * Returns the signals that abort a call. With `signal: null`, `ctx.signal` is not even read,
 * because reading TanStack Query's signal changes how it caches.
 */
export function getSignals(
  { signal, sourceRequest }: RequestPlan,
  ctx: RequestCallContext,
): AbortSignal[] {
  const contextSignal = signal === null ? undefined : ctx.signal;
  return [sourceRequest?.signal, signal, contextSignal].filter((each) => !!each);
}

/**
 * Whether a timeout should start a timer. Above 2^31 ms (about 24 days), `setTimeout` overflows and
 * would fire immediately.
 */
export function isTimeoutEnabled(timeout = 0): timeout is number {
  return timeout > 0 && timeout < 2 ** 31;
}

/**
 * Like `AbortSignal.timeout`, whose signal Node 20 garbage-collects when only `AbortSignal.any`
 * refers to it.
 */
export function createTimeoutSignal(timeout: number): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new TimeoutError(`Timed out after ${timeout} ms`));
  unref(setTimeout(abort, timeout));
  return controller.signal;
}

/** Like `signal.throwIfAborted()`, which polyfills lack. */
export function throwIfAborted(signal: AbortSignal | null | undefined): void {
  if (signal?.aborted) throw getAbortReason(signal);
}

/** The signals and the timeout that can abort an operation. */
export interface AbortOptions {
  readonly signals: AbortSignal[];
  readonly timeout?: number | undefined;
  /** Creates the error to reject with on timeout. */
  readonly createTimeoutError?: () => Error;
  /**
   * Set this if the result is a `Response` whose body is read later, if at all. The signals and the
   * timeout then still apply to the body. They do so through a weak reference and an unref'd timer,
   * so they neither leak nor keep the process alive.
   */
  readonly isBodyReadLater?: boolean;
}

/**
 * Runs `work` with a signal that aborts on timeout or when one of `signals` does. The promise
 * rejects at that moment, even if `work` ignores the signal. Listeners and the timer are cleaned up
 * afterwards.
 */
export async function runAbortable<T>(
  work: (signal: AbortSignal) => Promise<T>,
  { signals, timeout, createTimeoutError, isBodyReadLater }: AbortOptions,
): Promise<T> {
  signals.forEach(throwIfAborted);
  const controller = new AbortController();
  let reject: (reason: unknown) => void;
  const aborted = new Promise<never>((_, rejectWith) => {
    reject = rejectWith;
  });
  const abort = (reason: unknown): void => {
    reject(reason);
    controller.abort(reason);
  };
  const onAbort = (event: Event): void => abort(getAbortReason(event.target as AbortSignal));
  for (const signal of signals) signal.addEventListener("abort", onAbort);
  const timer = isTimeoutEnabled(timeout)
    ? setTimeout(() => abort(createTimeoutError!()), timeout)
    : undefined;
  const bodySignal = isBodyReadLater
    ? joinSignals(timer ? [controller.signal, ...signals] : signals)
    : undefined;

  let isBodyPending = false;
  try {
    const result = await Promise.race([aborted, work((bodySignal ?? controller).signal)]);
    // React Native's responses have no `body` property: they are already fully buffered.
    isBodyPending = !!bodySignal && "body" in (result as Response);
    return result;
  } finally {
    for (const signal of signals) signal.removeEventListener("abort", onAbort);
    if (isBodyPending) unref(timer);
    else {
      clearTimeout(timer);
      bodySignal?.release();
    }
  }
}

/**
 * Returns a signal's abort reason. A polyfilled signal has none, so this falls back to an
 * `AbortError` like `fetch`'s.
 */
export function getAbortReason({ reason }: AbortSignal): unknown {
  if (reason !== undefined) return reason;
  return Object.assign(new Error("The operation was aborted"), { name: "AbortError" });
}

/** Stops a timer from keeping the process alive, on runtimes that support it. */
function unref(timer: unknown): void {
  (timer as { unref?(): void } | undefined)?.unref?.();
}
