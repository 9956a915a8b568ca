import { isThenable, type ItemStream } from "@hulla/api/adapter";
import {
  type JSONPost,
  postForStream,
  postJSON,
  type RequestCallContext,
} from "@hulla/api-request";
import type { Called } from "../endpoint/fail.ts";
import { MAX_SILENCE_MS } from "../wire/answer.ts";
import { readEvent, readReply, refuseAsStream } from "./read_answer.ts";

/** Sends a call, and gives or throws what a direct call would. */
export async function sendCall(
  post: JSONPost | Promise<JSONPost>,
  ctx: RequestCallContext & Called,
): Promise<unknown> {
  return readReply(await postJSON(isThenable(post) ? await post : post, ctx), ctx);
}

/** Opens a stream, which gives or throws what a direct one would. */
export async function sendStream(
  post: JSONPost | Promise<JSONPost>,
  ctx: RequestCallContext & Called,
): Promise<ItemStream<unknown>> {
  return await postForStream(isThenable(post) ? await post : post, ctx, {
    readEvent: (event) => readEvent(event, ctx),
    refuse: (reply) => refuseAsStream(reply, ctx),
    maxSilence: MAX_SILENCE_MS,
  });
}
