import { ValidationError } from "@hulla/api";
import { isThenable } from "@hulla/api/adapter";
import {
  HTTPError,
  type JSONPost,
  type JSONReply,
  postJSON,
  type RequestCallContext,
} from "@hulla/api-request";
import { revive } from "@hulla/control";
import { isFailureStatus, receivedCallError } from "../call_error.ts";
import type { Answer } from "../wire.ts";

/** Sends a call, and gives or throws what a direct call would. */
export async function sendCall(
  post: JSONPost | Promise<JSONPost>,
  ctx: RequestCallContext,
): Promise<unknown> {
  const reply = await postJSON(isThenable(post) ? await post : post, ctx);
  const { ok, status, headers } = reply.response;
  const body = parseBody(reply);
  if (!isAnswer(body)) {
    const type = headers.get("content-type") ?? "no content type";
    throw httpError(reply, body, `the response (${type}) is not a handler's answer`);
  }
  const { error } = body;
  if (ok && !error) return "result" in body ? revive(body.result) : body.value;
  if (error?.name === "CallError" && isFailureStatus(status)) {
    throw receivedCallError(status, error.message, error.data);
  }
  if (error?.name === "ValidationError") throw new ValidationError("input", error.issues);
  throw httpError(reply, body, error?.message ?? "the answer has no error");
}

/** The handler's own refusals are plain JSON whatever its serializer, and a proxy may send anything. */
function parseBody({ text, serializer }: JSONReply): unknown {
  for (const parser of serializer ? [serializer, JSON] : [JSON]) {
    try {
      const parsed = parser.parse(text);
      if (parser === JSON || isAnswer(parsed)) return parsed;
    } catch {
      // It is not in this format.
    }
  }
  return text || undefined;
}

function isAnswer(body: unknown): body is Answer {
  return (body as Answer | null | undefined)?.v === 1;
}

function httpError({ response, request }: JSONReply, body: unknown, state: string): Error {
  const message =
    `Cannot POST ${request.url} (route "${request.route}"): status ${response.status}: ${state}`;
  return Object.assign(new HTTPError(message, response, body), { request });
}
