import type { ItemStream } from "@hulla/api/adapter";
import type { RequestCallContext } from "../config.ts";
import { failure, fault } from "../errors/fault.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { isWebStream } from "../kinds.ts";
import type { Plan } from "../plan.ts";
import { signalsOf } from "../send/abortable.ts";
import { callFetch } from "../send/call_fetch.ts";
import { exchange, type Steps } from "../send/exchange.ts";
import { leadsToPlatform } from "../send/foreign_keys.ts";
import { type ItemReading, readItems } from "./read_items.ts";

/**
 * Inspects a response and returns the parser for its items. Throws if it is not a suitable stream.
 */
export type ChooseReading<T> = (
  response: Response,
  request: RequestSummary,
  serializer: Plan["serializer"],
) => Promise<ItemReading<T>>;

const NO_STREAMS =
  "this fetch cannot stream a response; supply one that can as requestInit.fetch, such as expo/fetch";

/**
 * Sends a request and returns its response as a stream of items. The timeout only covers opening
 * the stream, while the signals apply until it ends.
 */
export function exchangeStream<T>(
  plan: Plan,
  ctx: RequestCallContext,
  steps: Steps,
  createParser: ChooseReading<T>,
): Promise<ItemStream<T>> {
  // React Native's `fetch`, a polyfill, would wait for the whole body, which may never end.
  if (leadsToPlatform(plan.fetch) && globalThis.fetch && "polyfill" in fetch) {
    throw failure(
      { method: plan.method, url: steps.url, route: ctx.route },
      { state: NO_STREAMS },
      TypeError,
    );
  }
  const connection = new AbortController();
  const callStreamFetch: typeof callFetch = (supplied, url, init) => {
    // `init.signal` is private to this call and only aborts while the stream is opening, so the
    // listener needs no clean-up.
    init.signal?.addEventListener("abort", () => connection.abort(init.signal!.reason));
    return callFetch(supplied, url, { ...init, signal: connection.signal });
  };
  const streamSteps = { ...steps, callFetch: callStreamFetch };
  return exchange(plan, ctx, streamSteps, async (response, request, serializer) => {
    const parser = await createParser(response, request, serializer).catch((error) => {
      connection.abort();
      throw error;
    });
    const body = response.body === null ? new Blob([]).stream() : response.body;
    if (!isWebStream(body)) throw fault({ state: NO_STREAMS });
    const signals = [...signalsOf(plan, ctx), connection.signal];
    return readItems(
      { body, request, signals, hangUp: (reason) => connection.abort(reason) },
      parser,
    );
  });
}
