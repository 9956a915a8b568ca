import type { Args } from "@hulla/api";
import { type ItemStream, openStream, overlay } from "@hulla/api/adapter";
import { isCallError } from "../errors/call_error.ts";
import type { RouteIdentity } from "../errors/returned_by.ts";
import { toReturnedFailure, toThrownError } from "./fail.ts";

type Run<Result> = (
  args: Args,
  ctx: RouteIdentity & { readonly signal?: AbortSignal | null },
) => Promise<Result>;

/**
 * Makes a stream endpoint's resolver of `run`, which gives an async iterable. That gets a signal of its
 * own, which also fires when the stream is closed.
 */
export function toStreamResolver(run: Run<unknown>): Run<ItemStream<unknown>> {
  return (args, ctx) =>
    openStream((signal) => run(args, overlay(ctx, { signal })) as Promise<AsyncIterable<unknown>>, [
      ctx.signal,
    ], {
      onReturn(value): void {
        if (isCallError(value)) throw toReturnedFailure(value, ctx);
      },
      onThrow: toThrownError,
    });
}
