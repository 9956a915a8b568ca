import { createStream, type ItemStream } from "./create_stream.ts";

/** Callbacks for the end of the iterable in {@linkcode openStream}. */
export interface StreamEnds {
  /** Receives the iterable's return value. If it throws, the stream throws that error. */
  readonly onReturn?: (value: unknown) => void;
  /** Receives the iterable's error, and returns the error for the stream to throw. */
  readonly onThrow?: (error: unknown) => unknown;
}

/**
 * Calls `open`, and wraps the async iterable that it returns in a stream that can be closed
 * immediately. `open` receives a signal that aborts when one of `signals` does, or when the stream
 * is closed early. The iterable is then closed too, even if `open` resolves only afterwards.
 *
 * @example
 * ```ts
 * import { openStream } from "@hulla/api/adapter";
 *
 * const stream = await openStream(async function* () { yield* [1, 2]; }, []);
 * (await stream.next()).value; // 1
 * ```
 */
export async function openStream<T>(
  open: (signal: AbortSignal) => AsyncIterable<T> | PromiseLike<AsyncIterable<T>>,
  signals: readonly (AbortSignal | null | undefined)[],
  { onReturn, onThrow }: StreamEnds = {},
): Promise<ItemStream<T>> {
  const definedSignals = signals.filter((signal) => !!signal);
  const controller = new AbortController();
  let iterator: AsyncIterator<T> | undefined;
  let hasEnded = false;

  function close(): void {
    if (hasEnded) return;
    controller.abort(definedSignals.find((signal) => signal.aborted)?.reason);
    // Ignore clean-up errors: the consumer is gone.
    (async () => await iterator?.return?.())().catch(() => {});
  }

  /** The first call runs `open`, so that an abort also interrupts the opening immediately. */
  async function next(): Promise<IteratorResult<T>> {
    if (!iterator) return await start();
    let step: IteratorResult<T>;
    try {
      step = await iterator.next();
    } catch (error) {
      hasEnded = true;
      throw onThrow ? onThrow(error) : error;
    }
    if (!step.done) return step;
    hasEnded = true;
    onReturn?.(step.value);
    return step;
  }

  async function start(): Promise<IteratorResult<T>> {
    const iterable = await open(controller.signal);
    if (typeof iterable?.[Symbol.asyncIterator] !== "function") {
      throw new TypeError("Cannot read the stream: the route did not give an async iterable");
    }
    iterator = getCancellableIterator(iterable);
    if (controller.signal.aborted) close();
    return { done: false, value: undefined as T };
  }

  const stream = createStream({ next, close }, definedSignals);
  await stream.next();
  return stream;
}

/**
 * The built-in iterator of a web or Node stream defers `return` until a pending `next` settles.
 * This one cancels the stream immediately.
 */
function getCancellableIterator<T>(iterable: AsyncIterable<T>): AsyncIterator<T> {
  const source = iterable as Partial<
    Pick<ReadableStream<T>, "getReader"> & { pipe: unknown; destroy(): void }
  >;
  const done = { done: true, value: undefined } as const;
  const reader = source.getReader?.();
  if (reader) {
    return {
      next: () => reader.read() as Promise<IteratorResult<T>>,
      return: () => reader.cancel().then(() => done),
    };
  }
  const iterator = iterable[Symbol.asyncIterator]();
  if (!source.pipe || !source.destroy) return iterator;
  return {
    next: () => iterator.next(),
    return(): Promise<IteratorResult<T>> {
      source.destroy!();
      return Promise.resolve(done);
    },
  };
}
