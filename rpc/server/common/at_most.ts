/** Waits for `work`, but no longer than `ms`. It leaves no timer behind. */
export async function atMost(ms: number, work: PromiseLike<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await Promise.race([work, new Promise((done) => timer = setTimeout(done, ms))]);
  } finally {
    clearTimeout(timer);
  }
}
