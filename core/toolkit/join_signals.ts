/** One signal that stands for several. */
export interface JoinedSignal {
  /** Fires when any of them does. */
  readonly signal: AbortSignal;
  /** Call it once the signal is of no more use, so that no listener stays on the others. */
  readonly release: () => void;
}

/**
 * `AbortSignal.any` that also works without it: in Safari before 17.4, and with the `AbortController`
 * polyfill of React Native.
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
