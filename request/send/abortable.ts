import { joinSignals } from "@hulla/api/adapter";
import type { RequestCallContext } from "../config.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import type { Plan } from "../plan.ts";

/** The signals that abort a call. The context's is not even read where the config says `null`. */
export function signalsOf({ signal, sourceRequest }: Plan, ctx: RequestCallContext): AbortSignal[] {
  const ofContext = signal === null ? undefined : ctx.signal;
  return [sourceRequest?.signal, signal, ofContext].filter((each) => !!each);
}

/** Whether a timeout sets a limit. Timers overflow past 24 days, and would fire at once. */
export function isLimited(timeout = 0): timeout is number {
  return timeout > 0 && timeout < 2 ** 31;
}

/** `AbortSignal.timeout`, but one that Node 20 does not collect from inside `AbortSignal.any`. */
export function deadline(timeout: number): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new TimeoutError(`Timed out after ${timeout} ms`));
  unref(setTimeout(abort, timeout));
  return controller.signal;
}

/** The signal's method of that name, which a polyfill lacks. */
export function throwIfAborted(signal: AbortSignal | null | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

/** What may end a piece of work early. */
export interface Limits {
  readonly signals: AbortSignal[];
  readonly timeout?: number | undefined;
  /** Makes the error for the timeout. */
  readonly timedOut?: () => Error;
  /**
   * Whether the result is a `Response` whose body is read later, if ever. The limits then stay in
   * force, by means that hold nothing open: a weak link, and a timer that lets the process exit.
   */
  readonly coversBody?: boolean;
}

/**
 * Runs `work` with a signal that fires when one of the limits is reached, and rejects at that moment
 * whether or not `work` heeds it. It leaves no listener or timer behind.
 */
export async function abortable<T>(
  work: (signal: AbortSignal) => Promise<T>,
  { signals, timeout, timedOut, coversBody }: Limits,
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
  const follow = (event: Event): void => abort(reasonOf(event.target as AbortSignal));
  for (const signal of signals) signal.addEventListener("abort", follow);
  const timer = isLimited(timeout) ? setTimeout(() => abort(timedOut!()), timeout) : undefined;
  const lasting = coversBody
    ? joinSignals(timer ? [controller.signal, ...signals] : signals)
    : undefined;

  let isBodyPending = false;
  try {
    const result = await Promise.race([aborted, work((lasting ?? controller).signal)]);
    // React Native's responses have no `body`: it has been read by now.
    isBodyPending = !!lasting && "body" in (result as Response);
    return result;
  } finally {
    for (const signal of signals) signal.removeEventListener("abort", follow);
    if (isBodyPending) unref(timer);
    else {
      clearTimeout(timer);
      lasting?.release();
    }
  }
}

/** A polyfill's signal has no reason, so it gets the error that `fetch` would give. */
export function reasonOf({ reason }: AbortSignal): unknown {
  if (reason !== undefined) return reason;
  return Object.assign(new Error("The operation was aborted"), { name: "AbortError" });
}

/** Lets the process exit before the timer fires, where there is a process. */
function unref(timer: unknown): void {
  (timer as { unref?(): void } | undefined)?.unref?.();
}
