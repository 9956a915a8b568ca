import type { RequestCallContext, RequestOptions } from "../config.ts";
import { TimeoutError } from "../errors.ts";

/** The signals that abort a call. The context's is not even read where the config says `null`. */
export function signalsOf({ signal }: RequestOptions, ctx: RequestCallContext): AbortSignal[] {
  return signal === null ? [] : [signal, ctx.signal].filter((each) => !!each);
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

/**
 * Runs `work` with a signal that fires when one of `signals` does, or after `timeout`, and rejects
 * at that moment whether or not `work` heeds it. It leaves no listener or timer behind.
 *
 * With `outlives`, the result is a `Response` whose body is read later, if ever. The signal then stays
 * in force, by means that hold nothing open: a weak link, and a timer that lets the process exit.
 */
export async function abortable<T>(
  signals: AbortSignal[],
  timeout: number | undefined,
  timedOut: () => Error,
  outlives: boolean,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  for (const signal of signals) signal.throwIfAborted();
  const controller = new AbortController();
  let abort: (reason: unknown) => void;
  const aborted = new Promise<never>((_, reject) => {
    abort = (reason) => (reject(reason), controller.abort(reason));
  });
  const follow = (event: Event): void => abort((event.target as AbortSignal).reason);
  for (const signal of signals) signal.addEventListener("abort", follow);
  let timer = isLimited(timeout) ? setTimeout(() => abort(timedOut()), timeout) : undefined;
  try {
    const signal = outlives ? AbortSignal.any([controller.signal, ...signals]) : controller.signal;
    const result = await Promise.race([aborted, work(signal)]);
    if (outlives) timer = void unref(timer);
    return result;
  } finally {
    clearTimeout(timer);
    for (const signal of signals) signal.removeEventListener("abort", follow);
  }
}

/** Lets the process exit before the timer fires, where there is a process. */
function unref(timer: unknown): void {
  (timer as { unref?(): void } | undefined)?.unref?.();
}
