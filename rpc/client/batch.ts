import type { Fetch, FetchInput, WrappedFetch } from "@hulla/api-request";
import { wrapFetch } from "@hulla/api-request/internal";
import { type Send, sendBatch } from "./send_batch.ts";
import { QueuedCall } from "./queued_call.ts";

/** The options of {@linkcode batch}. */
export interface BatchOptions {
  /**
   * The maximum number of calls in one request. It must not exceed the server's `maxBatch`.
   * @default 20
   */
  readonly max?: number | undefined;
}

/** In characters. At up to 3 bytes each, this fits the 100 kB limit of Express's JSON parser. */
const MAX_BATCH_LENGTH = 30_000;

/**
 * Wraps `fetch` to send the `call`s made in one turn of the event loop as a single request. Calls
 * share a batch, even across remote routers, if their base URL, headers and options are equal.
 * Other requests pass through unchanged. The server must set `maxBatch`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { batch, remote, serve, serverApi } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const words = a.router({
 *   name: "words",
 *   routes: [a.endpoint("length", z.string(), (word) => word.length)],
 * });
 * const handler = serve({ prefix: "/rpc", routers: [words], maxBatch: 20 });
 *
 * const fetch = batch({}, (url: string, init) => handler(new Request(url, init))); // or just batch()
 * const client = api({ context: { baseURL: "https://app.example/rpc", requestInit: { fetch } } })
 *   .router({ name: "words", routes: remote<typeof words>() });
 * await Promise.all([client.call("length", "one"), client.call("length", "four")]); // [3, 4]
 * ```
 */
export function batch<Input extends FetchInput = FetchInput>(
  { max = 20 }: BatchOptions = {},
  next?: Fetch<Input>,
): WrappedFetch<Input> {
  if (!(max >= 1)) throw new RangeError(`Cannot batch ${max} calls: give 1 or more`);
  let queue: QueuedCall[] = [];

  return wrapFetch(next, (input, init, send) => {
    const call = QueuedCall.createIfBatchable(input, init);
    if (!call) return send(input, init);
    // Each call sets a timer, and the first to run sends the whole queue. One shared timer is not
    // enough: Cloudflare Workers cancels a request's timers when it ends, and every later call on a
    // module-level client would then wait forever.
    setTimeout(() => {
      const batches = groupIntoBatches(queue.filter(({ isAborted }) => !isAborted), max);
      queue = [];
      for (const calls of batches) sendBatch(calls, send as Send);
    });
    queue.push(call);
    return call.response;
  });
}

/** Groups compatible calls into batches, keeping their order. */
function groupIntoBatches(calls: QueuedCall[], max: number): QueuedCall[][] {
  const batches: QueuedCall[][] = [];
  const hasRoom = (group: QueuedCall[], call: QueuedCall): boolean =>
    group.length + 1 <= max && group[0]!.canBatchWith(call) &&
    group.reduce((length, { text }) => length + text.length, call.text.length) <= MAX_BATCH_LENGTH;
  for (const call of calls) {
    const group = batches.find((candidate) => hasRoom(candidate, call));
    if (group) group.push(call);
    else batches.push([call]);
  }
  return batches;
}
