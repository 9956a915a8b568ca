import { isThenable, type ItemStream } from "@hulla/api/adapter";
import type { RequestCallContext, RequestTarget, Serializer } from "../config.ts";
import { createDetachedError, createRequestError } from "../errors/request_error.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { readData } from "../send/resolve.ts";
import { prepareRequest } from "../send/send.ts";
import { discardBody } from "../wrappers/wrapper.ts";
import { type CreateItemParser, executeStreamRequest } from "./execute_stream_request.ts";
import {
  ACCEPT_EVENTS,
  ACCEPT_STREAMS,
  createEventFramer,
  createFramer,
  type Framer,
  type ServerEvent,
} from "./framing.ts";

/**
 * A resolver that streams the parsed JSON of each item in a server-sent events (SSE), NDJSON or
 * JSON Lines response. Empty items are skipped, and `[DONE]` ends the stream. Pass it without
 * calling it, as `resolveStream<Chunk>`.
 *
 * @example
 * ```ts
 * import { resolveStream } from "@hulla/api-request";
 *
 * const stream = await resolveStream<number>("data:application/x-ndjson,1%0A2", { method: "get" });
 * let sum = 0;
 * for await (const item of stream) sum += item;
 * sum; // 3
 * ```
 *
 * @throws {HTTPError} If the status is not 2xx.
 */
export function resolveStream<T = unknown>(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<ItemStream<T>> {
  return requestStream(req, ctx, ACCEPT_STREAMS, createFramer, parseItem<T>);
}

/**
 * A resolver that streams server-sent events (SSE) without parsing their data. Use it for named
 * events, or for data that is not JSON.
 *
 * @example
 * ```ts
 * import { resolveEvents } from "@hulla/api-request";
 *
 * const events = await resolveEvents("data:text/event-stream,event:paid%0Adata:7%0A%0A", { method: "get" });
 * (await events.next()).value; // { event: "paid", data: "7", id: "" }
 * ```
 *
 * @throws {HTTPError} If the status is not 2xx.
 */
export function resolveEvents(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<ItemStream<ServerEvent>> {
  return requestStream(
    req,
    ctx,
    ACCEPT_EVENTS,
    createEventFramer,
    (value) => ({ done: false, value }),
  );
}

async function requestStream<T>(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
  accept: string,
  getFramer: (type: string) => Framer | undefined,
  parseEvent: (
    event: ServerEvent,
    request: RequestSummary,
    serializer: Serializer | undefined,
  ) => IteratorResult<T> | undefined,
): Promise<ItemStream<T>> {
  const createParser: CreateItemParser<T> = async (response, request, serializer) => ({
    framer: await getResponseFramer(response, request, serializer, getFramer),
    parseEvent: (event) => parseEvent(event, request, serializer),
  });
  // Await only a promise: `data` must be serialized before the caller can mutate it.
  const [plan, prepared] = prepareRequest(isThenable(req) ? await req : req, ctx);
  return await executeStreamRequest(plan, ctx, { ...prepared, accept }, createParser);
}

async function getResponseFramer(
  response: Response,
  request: RequestSummary,
  serializer: Serializer | undefined,
  getFramer: (type: string) => Framer | undefined,
): Promise<Framer> {
  if (!response.ok) await readData(response, request, serializer);
  // In SSE, 204 means that the server has no events to send.
  if (response.status === 204) return () => {};
  const type = response.headers.get("content-type") ?? "no content type";
  const framer = getFramer(type);
  if (framer) return framer;
  discardBody(response);
  throw createDetachedError({
    state: `the ${response.status} response (${type}) is not a stream that this resolver reads`,
  });
}

function parseItem<T>(
  { data }: ServerEvent,
  request: RequestSummary,
  serializer: Serializer = JSON,
): IteratorResult<T> | undefined {
  const trimmed = data.trim();
  if (trimmed === "") return undefined;
  if (trimmed === "[DONE]") return { done: true, value: undefined };
  try {
    return { done: false, value: serializer.parse(data) as T };
  } catch (cause) {
    const state = "an item of the stream is not valid JSON; for other data, use resolveEvents";
    throw createRequestError(request, { state }, SyntaxError, { cause });
  }
}
