import type { Args } from "@hulla/api";
import { type ItemStream, openStream, overlay } from "@hulla/api/adapter";
import { isCallError } from "../errors/call_error.ts";
import type { Called } from "../errors/returned_by.ts";
import { asReturned, asThrown } from "./fail.ts";

type Run<Result> = (
  args: Args,
  ctx: Called & { readonly signal?: AbortSignal | null },
) => Promise<Result>;

/**
 * Makes a stream endpoint's resolver of `run`, which gives an async iterable. That gets a signal of its
 * own, which also fires when the stream is closed.
 */
export function streaming(run: Run<unknown>): Run<ItemStream<unknown>> {
  return (args, ctx) =>
    openStream((signal) => run(args, overlay(ctx, { signal })) as Promise<AsyncIterable<unknown>>, [
      ctx.signal,
    ], {
      onReturn(value): void {
        if (isCallError(value)) throw asReturned(value, ctx);
      },
      onThrow: asThrown,
    });
}
