import type { RequestCallContext, RequestTarget } from "../config.ts";
import { faultOf } from "../errors/fault.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { encodeData, type Encoding, encodingOf } from "./encoding.ts";
import { readHeaders } from "./headers.ts";

/** A request's body as `fetch` takes it, or `undefined` for none. */
export type RequestBody = BodyInit | null | undefined;

/**
 * The body that a request sends: `body` untouched, else `data` as its content type says, which is
 * JSON by default. The body of a `Request` has to be read, so it comes as a promise.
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
  const plan = planOf(req, ctx);
  // A function for the default headers is left for `parseRequest`, so that it runs once.
  const defaults = ctx?.requestInit?.headers;
  const headers = {
    ...readHeaders(typeof defaults === "function" ? undefined : defaults),
    ...readHeaders(plan.headers),
  };
  try {
    return bodyOf(plan, encodingOf(headers["content-type"]));
  } catch (error) {
    if (ctx || !faultOf(error)) throw error;
    const remedy = "to use the default serializer and headers, call parseBody(req, ctx)";
    throw new TypeError(`Cannot make the body: ${(error as Error).message}; ${remedy}`);
  }
}

/** As {@linkcode parseBody}, once the content type is known. */
export function bodyOf(plan: Plan, encoding: Encoding): RequestBody | Promise<RequestBody> {
  const { sourceRequest, body, data, method } = plan;
  // Firefox's requests have no `body`, hence the test of the method.
  if (sourceRequest && !sendsNoBody(sourceRequest.method)) return bytesOf(sourceRequest);
  if (body !== undefined || data === undefined || sendsNoBody(method)) return body;
  return encodeData(plan, encoding);
}

/** Bytes rather than the stream: those keep their length, can be retried, and need no HTTP/2. */
async function bytesOf(request: Request): Promise<RequestBody> {
  const bytes = await request.clone().arrayBuffer();
  return bytes.byteLength > 0 ? bytes : undefined;
}
