/** Waits until `promise` settles or `ms` have passed, whichever is first, then clears its timer. */
export async function waitAtMost(ms: number, promise: PromiseLike<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await Promise.race([promise, new Promise((resolve) => timer = setTimeout(resolve, ms))]);
  } finally {
    clearTimeout(timer);
  }
}
