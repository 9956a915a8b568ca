/**
 * Returns an exponential backoff delay with jitter. The upper bound doubles with each attempt, and
 * the delay is random between half of it and all of it.
 */
export function getBackoffDelay(attempt: number, baseDelay: number, maxDelay: number): number {
  return Math.min(baseDelay * 2 ** (attempt - 1), maxDelay) * (1 + Math.random()) / 2;
}

/** Resolves after `ms`. If `signal` aborts, it clears its timer and never settles. */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return;
    const stop = (): void => clearTimeout(timer);
    const timer = setTimeout(() => {
      signal.removeEventListener("abort", stop);
      resolve();
    }, Math.min(ms, 2 ** 31 - 1));
    signal.addEventListener("abort", stop);
  });
}
