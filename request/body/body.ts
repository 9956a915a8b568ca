import type { RequestCallContext, RequestTarget } from "../config.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";

/** A request's body as `fetch` takes it, or `undefined` for none. */
export type RequestBody = BodyInit | null | undefined;

/**
 * The body that a request sends: `body` untouched, else `data` as JSON, or as it is if `fetch` can
 * send it. The body of a `Request` has to be read, so it comes as a promise.
 *
 * @example
 * ```ts
 * import { parseBody } from "@hulla/api-request";
 *
 * parseBody({ url: "/orders", data: { count: 2 } }); // '{"count":2}'
 * ```
 *
 * @throws {TypeError} If `data` cannot be serialised.
 */
export function parseBody<Req extends RequestTarget>(
  req: Req,
  ctx?: Partial<RequestCallContext>,
): Req extends Request ? Promise<RequestBody> | undefined : RequestBody;
export function parseBody(req: RequestTarget, ctx?: Partial<RequestCallContext>): unknown {
  return bodyOf(planOf(req, ctx));
}

/** As {@linkcode parseBody}. */
export function bodyOf(
  { body, data, method, serializer = JSON }: Plan,
): RequestBody | Promise<RequestBody> {
  // Bytes rather than the stream: those keep their length, can be retried, and need no HTTP/2.
  if (body instanceof Request) {
    return body.clone().arrayBuffer().then((bytes) => bytes.byteLength ? bytes : undefined);
  }
  if (body !== undefined || data === undefined || sendsNoBody(method)) return body;
  if (isSentAsItIs(data)) return data as BodyInit;
  const text = serializer.stringify(data);
  if (text === undefined) throw new TypeError(`data is a ${typeof data} with no JSON form`);
  return text;
}

/** Whether a body can be read only once: a web stream, a Node stream or an async generator. */
export function isStream(body: unknown): boolean {
  return body instanceof ReadableStream || Symbol.asyncIterator in Object(body);
}

/** The name of a platform object's class, which holds across realms where `instanceof` fails. */
export function kindOf(value: unknown): string {
  return Object(value)[Symbol.toStringTag];
}

function isSentAsItIs(data: unknown): boolean {
  return /^(FormData|URLSearchParams|Blob|File|ArrayBuffer)$/.test(kindOf(data)) ||
    ArrayBuffer.isView(data) || isStream(data);
}
