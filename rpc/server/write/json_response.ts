import type { Envelope } from "../../wire/envelope.ts";
import type { HTTPException } from "../common/http_exception.ts";

const JSON_HEADERS = { "content-type": "application/json" };

/** Creates a JSON response, with any headers that user code has appended. */
export function createJSONResponse(
  status: number,
  body: string,
  headers: Headers | undefined,
): Response {
  // Most calls append none. Skipping `Headers` then saves about 4% of CPU on loopback (Deno 2.9).
  if (!headers || isEmpty(headers)) {
    return new Response(body, { status, headers: JSON_HEADERS });
  }
  headers.set("content-type", "application/json");
  return new Response(body, { status, headers });
}

/** Uses `forEach`: an iterator made a call take 2 to 5% more CPU on loopback (Deno 2.9). */
function isEmpty(headers: Headers): boolean {
  let count = 0;
  headers.forEach(() => count++);
  return count === 0;
}

/** Creates the response for an `HTTPException`. */
export function createErrorResponse(
  exception: HTTPException,
  headers: Headers = new Headers(),
): Response {
  for (const [name, value] of Object.entries(exception.headers)) headers.set(name, value);
  return createJSONResponse(exception.status, serializeException(exception), headers);
}

/**
 * Always uses plain JSON, so that a client with the wrong serializer can still read the message.
 */
export function serializeException({ message }: HTTPException): string {
  return JSON.stringify({ v: 1, error: { message } } satisfies Envelope);
}
