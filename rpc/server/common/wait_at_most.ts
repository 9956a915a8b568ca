/** Waits for `work`, but no longer than `ms`. It leaves no timer behind. */
export async function waitAtMost(ms: number, promise: PromiseLike<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await Promise.race([promise, new Promise((resolve) => timer = setTimeout(resolve, ms))]);
  } finally {
    clearTimeout(timer);
  }
}
