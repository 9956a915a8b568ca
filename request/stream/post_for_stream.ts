import type { ItemStream } from "@hulla/api/adapter";
import type { RequestCallContext } from "../config.ts";
import { toSafeSummary } from "../errors/request_summary.ts";
import { type EncodedCall, prepareEncodedCall, type UnsentCall } from "../send/exchange_json.ts";
import { type JSONPost, type JSONReply, preparePost, readReply } from "../send/post_json.ts";
import { executeStreamRequest } from "./execute_stream_request.ts";
import { ACCEPT_EVENTS, createEventFramer } from "./framing.ts";

/** Describes a protocol to {@linkcode postForStream}. */
export interface StreamProtocol<T> {
  /** Encodes a call as a body or a query string. Without it, `data` is POSTed as JSON. */
  readonly encode?: (call: UnsentCall) => EncodedCall;
  /**
   * Converts an event, whose data is in `text`, into the next item or the end of the stream. May
   * throw.
   */
  readEvent(event: JSONReply): IteratorResult<T, unknown>;
  /** Throws the error for a response that is not an event stream. */
  refuse(reply: JSONReply): never;
  /**
   * How many milliseconds without data count as a dropped connection. A body that ends before
   * `readEvent` reports the end counts as one too.
   */
  readonly maxSilence: number;
}

/**
 * Like `exchangeJSON`, for a protocol that responds with server-sent events.
 *
 * @example
 * ```ts
 * import { postForStream } from "@hulla/api-request";
 *
 * const headers = { "content-type": "text/event-stream" };
 * const fetch = () => new Response("data: tea\n\ndata: end\n\n", { headers }); // a stub server
 * const words = await postForStream({ url: "/words", data: 1, fetch }, { method: "post" }, {
 *   readEvent: ({ text }) => text === "end" ? { done: true, value: undefined } : { value: text },
 *   refuse: ({ text }) => { throw new Error(text); },
 *   maxSilence: 20_000,
 * });
 * (await words.next()).value; // "tea"
 * ```
 */
export async function postForStream<T>(
  config: JSONPost,
  ctx: RequestCallContext,
  protocol: StreamProtocol<T>,
): Promise<ItemStream<T>> {
  const [plan, prepared] = protocol.encode
    ? prepareEncodedCall(config, ctx, ACCEPT_EVENTS, protocol.encode)
    : preparePost(config, ctx, ACCEPT_EVENTS);
  return await executeStreamRequest(plan, ctx, prepared, async (response, summary, serializer) => {
    const framer = response.ok
      ? createEventFramer(response.headers.get("content-type") ?? "")
      : undefined;
    if (!framer) return protocol.refuse(await readReply(response, summary, serializer));
    const request = toSafeSummary(summary);
    return {
      framer,
      parseEvent: ({ data }) => protocol.readEvent({ response, text: data, request, serializer }),
      maxSilence: protocol.maxSilence,
    };
  });
}
