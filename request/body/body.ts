import type { RequestCallContext, RequestTarget } from "../config.ts";
import { getMessageParts } from "../errors/request_error.ts";
import { isBodylessMethod, type RequestPlan, toPlan } from "../plan.ts";
import { encodeData, type Encoding, getEncoding } from "./encoding.ts";
import { normalizeHeaders } from "./headers.ts";

/** A request body that `fetch` accepts, or `undefined` for no body. */
export type RequestBody = BodyInit | null | undefined;

/**
 * Returns the body that a request would send: `body` unchanged, or else `data` serialized for the
 * request's content type (JSON by default). For a `Request`, whose body must be read first, it
 * returns a promise.
 *
 * @example
 * ```ts
 * import { parseBody } from "@hulla/api-request";
 *
 * parseBody({ url: "/orders", data: { count: 2 } }); // '{"count":2}'
 * ```
 *
 * @throws {TypeError} If `data` cannot be serialized.
 */
export function parseBody<Req extends RequestTarget>(
  req: Req,
  ctx?: Partial<RequestCallContext>,
): Req extends Request ? Promise<RequestBody> | undefined : RequestBody;
export function parseBody(req: RequestTarget, ctx?: Partial<RequestCallContext>): unknown {
  const plan = toPlan(req, ctx);
  // Skip a `headers` function: `parseRequest` calls it, and it should run only once.
  const defaults = ctx?.requestInit?.headers;
  const headers = {
    ...normalizeHeaders(typeof defaults === "function" ? undefined : defaults),
    ...normalizeHeaders(plan.headers),
  };
  try {
    return createBody(plan, getEncoding(headers["content-type"]));
  } catch (error) {
    if (ctx || !getMessageParts(error)) throw error;
    const remedy = "to use the default serializer and headers, call parseBody(req, ctx)";
    throw new TypeError(`Cannot make the body: ${(error as Error).message}; ${remedy}`);
  }
}

/** Creates a plan's body, with `data` serialized in the given encoding. */
export function createBody(
  plan: RequestPlan,
  encoding: Encoding,
): RequestBody | Promise<RequestBody> {
  const { sourceRequest, body, data, method } = plan;
  // Check the method, because Firefox's `Request` has no `body` property.
  if (sourceRequest && !isBodylessMethod(sourceRequest.method)) return readBytes(sourceRequest);
  if (body !== undefined || data === undefined || isBodylessMethod(method)) return body;
  return encodeData(plan, encoding);
}

/**
 * Buffers a `Request`'s body. Unlike a stream, bytes have a known length, can be retried, and do
 * not need HTTP/2.
 */
async function readBytes(request: Request): Promise<RequestBody> {
  const bytes = await request.clone().arrayBuffer();
  return bytes.byteLength > 0 ? bytes : undefined;
}
