import { createStream, type ItemStream } from "./create_stream.ts";

/** What {@linkcode openStream} does with the way that an iterable ends. */
export interface StreamEnds {
  /** Gets what it returned, and may throw. */
  readonly onReturn?: (value: unknown) => void;
  /** Gets what it threw, and gives what the stream throws. */
  readonly onThrow?: (error: unknown) => unknown;
}

/**
 * Calls `open`, and gives the async iterable that it makes as a stream that closes at once. `open` gets
 * a signal, which fires if one of `signals` does or the stream is closed early. The iterable is closed
 * after that, even one that comes too late.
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
    // Whoever has left is not there to hear of a failure.
    (async () => await iterator?.return?.())().catch(() => {});
  }

  /** Its first step is the opening, so that a signal ends that at once too. */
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

/** A web stream's or a Node stream's own iterator would close it only once a waiting `next` had ended. */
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
