import type { Answer } from "../../wire/answer.ts";
import type { Refusal } from "../refusal.ts";

/** An answer of JSON, with any headers that the app has appended. */
export function respond(status: number, body: string, headers: Headers | undefined): Response {
  headers?.set("content-type", "application/json");
  return new Response(body, { status, headers: headers ?? { "content-type": "application/json" } });
}

/** Always in plain JSON, so that a client with the wrong serializer can read why. */
export function refuse(
  { status, message, headers: added }: Refusal,
  headers: Headers = new Headers(),
): Response {
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  return respond(status, JSON.stringify({ v: 1, error: { message } } satisfies Answer), headers);
}
