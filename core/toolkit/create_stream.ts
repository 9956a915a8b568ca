/** The async iterator that a streaming route resolves to. Read it with `for await`. */
export interface ItemStream<T> {
  /** Resolves to the next item. */
  next(): Promise<IteratorResult<T, undefined>>;
  /** Closes the stream immediately. A pending `next` resolves with `done: true`. */
  return(): Promise<IteratorResult<T, undefined>>;
  /** Returns the stream itself. */
  [Symbol.asyncIterator](): ItemStream<T>;
}

/** The source of an {@linkcode ItemStream}'s items. */
export interface StreamSource<T> {
  /** Returns the next item, or throws. It is never called while a previous call is pending. */
  next(): IteratorResult<T, unknown> | PromiseLike<IteratorResult<T, unknown>>;
  /** Called once when the stream ends for any reason, even while `next` is pending. */
  close(): void;
}

interface Waiter<T> {
  resolve(step: IteratorResult<T, undefined>): void;
  reject(error: unknown): void;
}

/**
 * Creates a stream that closes immediately on `return()` or when a signal aborts. An async
 * generator cannot run its clean-up before its first `next`, or while one is pending.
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
  /** The error that ended the stream, kept until one `next` call has rejected with it. */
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
    // A polyfilled signal, such as React Native's, has no `reason`.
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
        if (isDone) return settleAfterEnd({ resolve, reject });
        waiters.push({ resolve, reject });
        // With earlier waiters, `pump` is already running.
        if (waiters.length === 1) pump();
      }),
    return(): Promise<IteratorResult<T, undefined>> {
      end();
      return Promise.resolve({ done: true, value: undefined });
    },
    [Symbol.asyncIterator]: () => stream,
  };
  return stream;
}
