// A stream with wraps or an output schema. The innermost `next()` runs a loop that hands each item to the
// consumer on demand, so it settles only when the stream ends.
import { openStream, overlay } from "@hulla/api/adapter";
import { isCallError } from "../errors/call_error.ts";
import { waitAtMost } from "./wait_at_most.ts";
import { getTypeTag } from "../wire/type_guards.ts";
import { runWraps, type ValidatedCall, type Wrap, wrapError } from "./wraps.ts";

type Step = IteratorResult<unknown>;
type StreamContext = object & { readonly signal?: AbortSignal | null };

/** How long a rollback waits for a generator that ignores its signal. */
const MAX_STOP_MS = 1000;

/**
 * Resolves to the items once the endpoint's function has opened the stream. `ctx.signal` must abort when
 * the consumer stops reading. An error for which `isOwnFailure` is true ends the items as their return value.
 */
export async function openWrappedStream(
  call: ValidatedCall,
  ctx: StreamContext,
  isOwnFailure: (error: unknown) => boolean,
): Promise<AsyncIterable<unknown>> {
  const { name, callHandler, parseOutput, throwIfFailure } = call;
  const wrapsEnded = new AbortController();
  let wakeProducer = (): void => {};
  let wakeConsumer: (step: Step | Promise<Step>) => void;
  let lastStep: Promise<Step> | undefined;
  let producing: Promise<void> | undefined;
  let hasProduced = false;

  function next(): Promise<Step> {
    return lastStep ?? new Promise((resolve) => {
      wakeConsumer = resolve;
      wakeProducer();
    });
  }

  /** Hands a value to the consumer, and resolves when it asks for another or `signal` aborts. */
  function send(value: unknown, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (signal.aborted) return resolve();
      wakeProducer = resolve;
      wakeConsumer({ done: false, value });
    });
  }

  async function produce(open: (ctx: object) => unknown, inner: StreamContext): Promise<void> {
    let source: unknown;
    let signal!: AbortSignal;
    async function openSource(own: AbortSignal): Promise<AsyncIterable<unknown>> {
      signal = own;
      signal.addEventListener("abort", () => wakeProducer());
      source = open(overlay(inner, { signal }));
      return throwIfFailure(await source) as AsyncIterable<unknown>;
    }
    try {
      const signals = [ctx.signal, inner.signal, wrapsEnded.signal];
      const items = await openStream(openSource, signals, { onReturn: throwIfFailure });
      await send("opened", signal);
      for await (const item of items) {
        // A schema could take a yielded failure for an item.
        if (parseOutput && isCallError(item)) throw item;
        await send(parseOutput ? await parseOutput(item) : item, signal);
      }
    } catch (error) {
      // Otherwise the generator could go on using its transaction after the rollback.
      await waitAtMost(MAX_STOP_MS, waitUntilStopped(source));
      throw error;
    } finally {
      hasProduced = true;
    }
  }

  /** Makes a wrap settle only once the stream has ended, so that the wraps around it see the outcome. */
  function endWithStream(wrap: Wrap): Wrap {
    return async (outer, ...rest) => {
      try {
        const result = throwIfFailure(await wrap(outer, ...rest));
        if (producing && !hasProduced) {
          throw wrapError(name, "returned before its stream had ended");
        }
        // A wrap that skipped `next()` supplies the items. One that caught an error cannot hide it,
        // or a truncated stream would look complete.
        if (result !== undefined) producing ??= produce(() => result, outer);
        await producing;
        return result;
      } catch (error) {
        if (producing && !hasProduced) {
          wrapsEnded.abort(error);
          await producing.catch(() => {});
        }
        throw error;
      }
    };
  }

  async function run(): Promise<Step> {
    function innermost(inner: object): Promise<void> {
      if (producing) throw wrapError(name, "called next() after it had supplied the items");
      producing = produce(callHandler, inner);
      return producing;
    }
    const wraps = call.wraps.map(endWithStream);
    await runWraps({ ...call, wraps }, ctx, innermost, throwIfFailure);
    return { done: true, value: undefined };
  }

  const opening = next();
  const outcome = run().catch((error): Step => {
    wrapsEnded.abort(error);
    if (isOwnFailure(error)) return { done: true, value: error };
    throw error;
  });
  const finish = (): void => {
    lastStep = outcome;
    wakeConsumer(outcome);
  };
  outcome.then(finish, finish);

  const first = await opening;
  if (first.done) throw first.value;
  return { [Symbol.asyncIterator]: () => ({ next }) };
}

/** A generator queues `return()` behind the step that it is running, so this waits for that step. */
async function waitUntilStopped(source: unknown): Promise<void> {
  try {
    const items = await source as AsyncGenerator;
    if (getTypeTag(items) === "AsyncGenerator") await items.return(undefined);
  } catch {
    // The stream is already ending with an earlier error.
  }
}
