import { ValidationError } from "@hulla/api";
import { HTTPError, type JSONReply } from "@hulla/api-request";
import { revive } from "@hulla/control";
import { isFailureStatus, receivedCallError } from "../endpoint/call_error.ts";
import { type Called, markReturned } from "../endpoint/fail.ts";
import type { Answer } from "../wire/answer.ts";

/** Gives or throws what a reply says. Anything but a handler's answer is an `HTTPError`. */
export function readReply(reply: JSONReply, call: Called): unknown {
  const { ok, status } = reply.response;
  const { body, cause } = parseBody(reply);
  if (!isAnswer(body)) throw notOurs(reply, body, cause);
  const { error } = body;
  if (ok && !error) {
    try {
      return "result" in body ? revive(body.result) : body.value;
    } catch (unrevived) {
      throw notOurs(reply, body, unrevived);
    }
  }
  if (error?.name === "CallError" && isFailureStatus(status)) {
    const received = receivedCallError(status, error.message, error.data);
    throw error.returned ? markReturned(received, call) : received;
  }
  if (error?.name === "ValidationError" && Array.isArray(error.issues)) {
    throw new ValidationError("input", error.issues);
  }
  throw httpError(reply, body, error?.message ?? "the answer has no error");
}

/** The handler's own refusals are plain JSON whatever its serializer, and a proxy may send anything. */
function parseBody({ text, serializer }: JSONReply): { body: unknown; cause?: unknown } {
  let cause: unknown;
  for (const parser of serializer ? [serializer, JSON] : [JSON]) {
    try {
      const body = parser.parse(text);
      if (parser === JSON || isAnswer(body)) return { body, cause };
    } catch (error) {
      cause ??= error;
    }
  }
  return { body: text || undefined, cause };
}

/** Other JSON may have `"v":1` too, so an answer with none of our other keys must have no others at all. */
function isAnswer(body: unknown): body is Answer {
  if ((body as Answer | null | undefined)?.v !== 1) return false;
  const answer = body as Answer;
  return "value" in answer || "result" in answer || !!answer.error ||
    Object.keys(answer).length === 1;
}

function notOurs(reply: JSONReply, body: unknown, cause: unknown): Error {
  const type = reply.response.headers.get("content-type") ?? "no content type";
  const error = httpError(reply, body, `the response (${type}) is not a handler's answer`);
  return cause === undefined ? error : Object.assign(error, { cause });
}

function httpError({ response, request }: JSONReply, body: unknown, state: string): Error {
  const message =
    `Cannot POST ${request.url} (route "${request.route}"): status ${response.status}: ${state}`;
  return Object.assign(new HTTPError(message, response, body), { request });
}
