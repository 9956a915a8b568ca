import type { ItemStream } from "@hulla/api/adapter";
import type { RequestCallContext } from "../config.ts";
import { createDetachedError, createRequestError } from "../errors/request_error.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { isWebStream } from "../type_guards.ts";
import type { RequestPlan } from "../plan.ts";
import { getSignals } from "../send/abortable.ts";
import { callFetch } from "../send/call_fetch.ts";
import { executeRequest, type PreparedRequest } from "../send/execute_request.ts";
import { isBackedByGlobalFetch } from "../send/foreign_options.ts";
import { type ItemParser, readItems } from "./read_items.ts";

/**
 * Inspects a response and returns the parser for its items. Throws if it is not a suitable stream.
 */
export type CreateItemParser<T> = (
  response: Response,
  request: RequestSummary,
  serializer: RequestPlan["serializer"],
) => Promise<ItemParser<T>>;

const NO_STREAMS =
  "this fetch cannot stream a response; supply one that can as requestInit.fetch, such as expo/fetch";

/**
 * Sends a request and returns its response as a stream of items. The timeout only covers opening
 * the stream, while the signals apply until it ends.
 */
export function executeStreamRequest<T>(
  plan: RequestPlan,
  ctx: RequestCallContext,
  prepared: PreparedRequest,
  createParser: CreateItemParser<T>,
): Promise<ItemStream<T>> {
  // React Native's `fetch`, a polyfill, would wait for the whole body, which may never end.
  if (isBackedByGlobalFetch(plan.fetch) && globalThis.fetch && "polyfill" in fetch) {
    throw createRequestError(
      { method: plan.method, url: prepared.url, route: ctx.route },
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
  const streamRequest = { ...prepared, callFetch: callStreamFetch };
  return executeRequest(plan, ctx, streamRequest, async (response, request, serializer) => {
    const parser = await createParser(response, request, serializer).catch((error) => {
      connection.abort();
      throw error;
    });
    const body = response.body === null ? new Blob([]).stream() : response.body;
    if (!isWebStream(body)) throw createDetachedError({ state: NO_STREAMS });
    const signals = [...getSignals(plan, ctx), connection.signal];
    return readItems(
      { body, request, signals, disconnect: (reason) => connection.abort(reason) },
      parser,
    );
  });
}
