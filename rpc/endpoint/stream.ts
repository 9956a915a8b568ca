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
 * Turns `run`, which resolves to an async iterable, into a stream endpoint's resolver. `run` gets its own
 * `ctx.signal`, which also aborts when the consumer closes the stream.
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
