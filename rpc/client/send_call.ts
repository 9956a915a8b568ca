import { isThenable, type ItemStream } from "@hulla/api/adapter";
import type { EncodedCall, JSONPost, RequestCallContext, UnsentCall } from "@hulla/api-request";
import { exchangeJSON, postForStream } from "@hulla/api-request/internal";
import type { RouteIdentity } from "../errors/returned_by.ts";
import { MAX_SILENCE_MS } from "../wire/envelope.ts";
import { BATCHABLE } from "./batchable.ts";
import { encodeGet, encodePost } from "./encode_call.ts";
import { readEvent, readReply, throwNotAStream } from "./read_response.ts";
import { readFile } from "./read_file.ts";

/** With JSON only, the server would not send a file. With a wildcard, it would send a stream. */
const ACCEPT = "application/json, application/octet-stream";

/** Sends a `call` or a `get`. It returns or throws what a direct call would. */
export async function sendCall(
  post: JSONPost | Promise<JSONPost>,
  ctx: RequestCallContext & RouteIdentity,
): Promise<unknown> {
  const config = isThenable(post) ? await post : post;
  const encode = (call: UnsentCall): EncodedCall =>
    ctx.method === "get" ? encodeGet(call, hasSerializer(config, ctx)) : {
      options: { [BATCHABLE]: `${ctx.routerName}/${ctx.route}` },
      ...encodePost(call, hasSerializer(config, ctx)),
    };
  const reply = await exchangeJSON(config, ctx, {
    accept: ACCEPT,
    encode,
    readOther: readFile,
  });
  return "response" in reply ? readReply(reply, ctx) : reply;
}

/** Opens a remote stream. It yields or throws what a direct one would. */
export async function sendStream(
  post: JSONPost | Promise<JSONPost>,
  ctx: RequestCallContext & RouteIdentity,
): Promise<ItemStream<unknown>> {
  const config = isThenable(post) ? await post : post;
  return await postForStream(config, ctx, {
    encode: (call) => encodePost(call, hasSerializer(config, ctx)),
    readEvent: (event) => readEvent(event, ctx),
    refuse: (reply) => throwNotAStream(reply, ctx),
    maxSilence: MAX_SILENCE_MS,
  });
}

function hasSerializer(config: JSONPost, ctx: RequestCallContext): boolean {
  return !!(config.serializer ?? ctx.requestInit?.serializer);
}
