import { isThenable } from "@hulla/api/adapter";
import { type JSONPost, postJSON, type RequestCallContext } from "@hulla/api-request";
import type { Called } from "../endpoint/fail.ts";
import { readReply } from "./read_answer.ts";

/** Sends a call, and gives or throws what a direct call would. */
export async function sendCall(
  post: JSONPost | Promise<JSONPost>,
  ctx: RequestCallContext & Called,
): Promise<unknown> {
  return readReply(await postJSON(isThenable(post) ? await post : post, ctx), ctx);
}
