import { ValidationError } from "@hulla/api";
import type { JSONReply } from "@hulla/api-request";
import { HTTPError } from "@hulla/api-request/internal";
import { revive } from "@hulla/control";
import { createRemoteCallError, isErrorStatus } from "../errors/call_error.ts";
import { markReturnedBy, type RouteIdentity } from "../errors/returned_by.ts";
import type { Envelope } from "../wire/envelope.ts";

/**
 * Returns the result in a response, or throws its error. An unrelated response is an `HTTPError`.
 */
export function readReply(reply: JSONReply, call: RouteIdentity): unknown {
  return unwrapEnvelope(parseEnvelope(reply), reply, call);
}

/** Returns the iterator result in an SSE event, or throws its error. */
export function readEvent(event: JSONReply, call: RouteIdentity): IteratorResult<unknown> {
  const envelope = parseEnvelope(event, true);
  if (envelope.done) return { done: true, value: undefined };
  if (!envelope.error) return { done: false, value: unwrapEnvelope(envelope, event, call) };
  // Build the same error as if the server had responded with this status before streaming.
  const { status = 500 } = envelope.error;
  const response = new Response(null, { status: isErrorStatus(status) ? status : 500 });
  return { value: unwrapEnvelope(envelope, { ...event, response }, call) };
}

/** Throws the error for a stream call whose response is not SSE. */
export function throwNotAStream(reply: JSONReply, call: RouteIdentity): never {
  throw httpError(
    reply,
    readReply(reply, call),
    "the route does not give a stream; call it with call()",
  );
}

function parseEnvelope(reply: JSONReply, canBeDone = false): Envelope {
  const { body, cause } = parseBody(reply);
  if (isVersion1(body) && (hasEnvelopeKeys(body) || (canBeDone && body.done))) return body;
  throw unexpectedResponseError(reply, body, cause);
}

function unwrapEnvelope(envelope: Envelope, reply: JSONReply, call: RouteIdentity): unknown {
  const { ok, status } = reply.response;
  const { error } = envelope;
  if (ok && !error) {
    try {
      return "result" in envelope ? revive(envelope.result) : envelope.value;
    } catch (reviveError) {
      throw unexpectedResponseError(reply, envelope, reviveError);
    }
  }
  if (error?.name === "CallError" && isErrorStatus(status)) {
    const received = createRemoteCallError(status, error.message, error.data);
    throw error.returned ? markReturnedBy(received, call) : received;
  }
  if (error?.name === "ValidationError" && Array.isArray(error.issues)) {
    throw new ValidationError("input", error.issues);
  }
  throw httpError(reply, envelope, error?.message ?? "the answer has no error");
}

/**
 * Tries the serializer, then JSON. The handler's own errors are plain JSON whatever its serializer,
 * and a proxy may send anything.
 */
function parseBody({ text, serializer }: JSONReply): { body: unknown; cause?: unknown } {
  let cause: unknown;
  for (const parser of serializer ? [serializer, JSON] : [JSON]) {
    try {
      const body = parser.parse(text);
      if (parser === JSON || isVersion1(body)) return { body, cause };
    } catch (error) {
      cause ??= error;
    }
  }
  return { body: text || undefined, cause };
}

function isVersion1(body: unknown): body is Envelope {
  return (body as Envelope | null | undefined)?.v === 1;
}

/** Unrelated JSON may contain `"v":1` too, so require an envelope key, or no other key at all. */
function hasEnvelopeKeys(body: Envelope): boolean {
  return "value" in body || "result" in body || !!body.error ||
    Object.keys(body).length === 1;
}

function unexpectedResponseError(reply: JSONReply, body: unknown, cause: unknown): Error {
  const type = reply.response.headers.get("content-type") ?? "no content type";
  const error = httpError(reply, body, `the response (${type}) is not a handler's answer`);
  return cause === undefined ? error : Object.assign(error, { cause });
}

function httpError({ response, request }: JSONReply, body: unknown, problem: string): Error {
  const message =
    `Cannot ${request.method} ${request.url} (route "${request.route}"): status ${response.status}: ${problem}`;
  return Object.assign(new HTTPError(message, response, body), { request });
}
