/** What a route that streams gives, once its promise has settled. Read it with `for await`. */
export interface ItemStream<T> {
  /** The next item. */
  next(): Promise<IteratorResult<T, undefined>>;
  /** Closes the stream at once. A `next` that is waiting gives `done`. */
  return(): Promise<IteratorResult<T, undefined>>;
  /** Itself. */
  [Symbol.asyncIterator](): ItemStream<T>;
}

/** Where an {@linkcode ItemStream} gets its items. */
export interface StreamSource<T> {
  /** Gives the next item, or throws. It is not called again until it has. */
  next(): IteratorResult<T, unknown> | PromiseLike<IteratorResult<T, unknown>>;
  /** Called once, however the stream ends, and even while `next` is waiting. */
  close(): void;
}

interface Waiter<T> {
  resolve(step: IteratorResult<T, undefined>): void;
  reject(error: unknown): void;
}

/**
 * Makes a stream that `return()` or a signal closes at once. A generator would do neither before its
 * first `next`, nor while one is waiting.
 *
 * @example
 * ```ts
 * import { createStream } from "@hulla/api/adapter";
 *
 * let isClosed = false;
 * const stream = createStream({ next: () => new Promise<never>(() => {}), close: () => isClosed = true });
 * const waiting = stream.next();
 * await stream.return();
 * [(await waiting).done, isClosed]; // [true, true]
 * ```
 */
export function createStream<T>(
  source: StreamSource<T>,
  signals: readonly AbortSignal[] = [],
): ItemStream<T> {
  const waiters: Waiter<T>[] = [];
  let isDone = false;
  /** Until a `next` has thrown it. */
  let pendingError: { readonly error: unknown } | undefined;

  function end(thrown?: typeof pendingError): void {
    if (isDone) return;
    isDone = true;
    pendingError = thrown;
    for (const signal of signals) signal.removeEventListener("abort", endIfAborted);
    source.close();
    waiters.splice(0).forEach(settleAfterEnd);
  }

  function endIfAborted(): void {
    const aborted = signals.find((signal) => signal.aborted);
    // A polyfill's signal has no reason.
    if (aborted) {
      end({
        error: aborted.reason ??
          Object.assign(new Error("The operation was aborted"), { name: "AbortError" }),
      });
    }
  }

  function settleAfterEnd({ resolve, reject }: Waiter<T>): void {
    if (pendingError) reject(pendingError.error);
    else resolve({ done: true, value: undefined });
    pendingError = undefined;
  }

  async function pump(): Promise<void> {
    try {
      while (waiters.length > 0) {
        const step = await source.next();
        if (step.done) end();
        else waiters.shift()?.resolve(step);
      }
    } catch (error) {
      end({ error });
    }
  }

  for (const signal of signals) signal.addEventListener("abort", endIfAborted);
  endIfAborted();
  const stream: ItemStream<T> = {
    next: () =>
      new Promise((resolve, reject) => {
        if (isDone) settleAfterEnd({ resolve, reject });
        else if (waiters.push({ resolve, reject }) === 1) pump();
      }),
    return(): Promise<IteratorResult<T, undefined>> {
      end();
      return Promise.resolve({ done: true, value: undefined });
    },
    [Symbol.asyncIterator]: () => stream,
  };
  return stream;
}
