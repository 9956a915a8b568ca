/** The wait after a failed attempt. Its limit doubles with each, and it falls at random in the upper half. */
export function backOff(attempt: number, first: number, longest: number): number {
  return Math.min(first * 2 ** (attempt - 1), longest) * (1 + Math.random()) / 2;
}

/** Resolves after `ms`. Once `signal` has fired it never does, and holds no timer. */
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
