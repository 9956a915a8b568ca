/** The result of {@linkcode joinSignals}. */
export interface JoinedSignal {
  /** Aborts when any of the source signals aborts. */
  readonly signal: AbortSignal;
  /** Removes the listeners from the source signals. Call it when `signal` is no longer needed. */
  readonly release: () => void;
}

/**
 * Like `AbortSignal.any`, but also works where that is missing: in Safari before 17.4, and with
 * React Native's `AbortController` polyfill.
 *
 * @example
 * ```ts
 * import { joinSignals } from "@hulla/api/adapter";
 *
 * const [first, second] = [new AbortController(), new AbortController()];
 * const { signal, release } = joinSignals([first.signal, second.signal]);
 * second.abort();
 * signal.aborted; // true
 * release();
 * ```
 */
export function joinSignals(signals: AbortSignal[]): JoinedSignal {
  const canUseAny = "any" in AbortSignal &&
    signals.every((signal) => signal instanceof AbortSignal);
  if (canUseAny) return { signal: AbortSignal.any(signals), release: () => {} };
  if (signals.length === 1) return { signal: signals[0]!, release: () => {} };

  const controller = new AbortController();
  const release = (): void => {
    for (const signal of signals) signal.removeEventListener("abort", forwardAbort);
  };
  const forwardAbort = (): void => {
    const aborted = signals.find((signal) => signal.aborted);
    if (!aborted) return;
    release();
    controller.abort(aborted.reason);
  };
  for (const signal of signals) signal.addEventListener("abort", forwardAbort);
  forwardAbort();
  return { signal: controller.signal, release };
}
