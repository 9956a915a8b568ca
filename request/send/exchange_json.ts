import { normalizeHeaders } from "../body/headers.ts";
import { toJSONBody } from "../body/json.ts";
import type { RequestCallContext } from "../config.ts";
import { attachRequest } from "../errors/request_error.ts";
import type { RequestPlan } from "../plan.ts";
import { formatURL, joinQuery, splitURL } from "../url/parts.ts";
import { executeRequest, type PreparedRequest } from "./execute_request.ts";
import { type JSONPost, type JSONReply, planPost, readReply } from "./post_json.ts";

/** A call that a protocol is about to encode. */
export interface UnsentCall {
  /** The URL, resolved against `baseURL`. */
  readonly url: string;
  /** The config's `data`. */
  readonly data: unknown;
  /**
   * Serializes a value with the call's serializer, or else as JSON. Throws if data would be lost.
   */
  readonly stringify: (value: unknown) => string;
}

/** An encoded call. It is sent as a POST if it has a `body`, and otherwise as a GET. */
export interface EncodedCall {
  /** The request body. A string is sent as JSON. */
  readonly body?: string | FormData;
  /** Appended to the URL's query string. */
  readonly query?: string;
  /** Headers that override the config's. */
  readonly headers?: Record<string, string>;
  /** Extra options for `fetch`. */
  readonly options?: object;
}

/** Describes a protocol to {@linkcode exchangeJSON}. */
export interface JSONProtocol<T> {
  /** The `accept` header, unless the user sets it. */
  readonly accept: string;
  /** Encodes a call as a body or a query string. */
  encode(call: UnsentCall): EncodedCall;
  /**
   * Reads a non-text response, within the call's timeout. Returns `undefined` to have it read as
   * text.
   */
  readOther(response: Response): Promise<T> | undefined;
}

/**
 * Sends one call of an RPC-style protocol, as JSON, a query string or a form, and reads the
 * response whatever its status. `baseURL`, the defaults, the timeout and the signals apply as for
 * any route.
 *
 * @example
 * ```ts
 * import { exchangeJSON } from "@hulla/api-request";
 *
 * const fetch = (url: string) => new Response(url); // a stub server
 * const reply = await exchangeJSON<never>({ url: "/double", data: 4, fetch }, { method: "get" }, {
 *   accept: "application/json",
 *   encode: ({ data, stringify }) => ({ query: `n=${stringify(data)}` }),
 *   readOther: () => undefined,
 * });
 * reply.text; // "/double?n=4"
 * ```
 */
export async function exchangeJSON<T>(
  config: JSONPost,
  ctx: RequestCallContext,
  protocol: JSONProtocol<T>,
): Promise<JSONReply | T> {
  const [plan, prepared] = prepareEncodedCall(config, ctx, protocol.accept, protocol.encode);
  return await executeRequest<JSONReply | T>(
    plan,
    ctx,
    prepared,
    (response, request, serializer) =>
      protocol.readOther(response) ?? readReply(response, request, serializer),
  );
}

/**
 * Prepares a call in the form that `encode` chooses. `encode` runs synchronously, before the
 * default headers are read.
 */
export function prepareEncodedCall(
  config: JSONPost,
  ctx: RequestCallContext,
  accept: string,
  encode: (call: UnsentCall) => EncodedCall,
): [RequestPlan, PreparedRequest] {
  const [plan, url] = planPost(config, ctx);
  let { method } = plan;
  try {
    const stringify = (value: unknown): string => toJSONBody(value, plan.serializer);
    const { body, query, headers, options } = encode({ url, data: plan.data, stringify });
    const isGet = body === undefined;
    method = isGet ? "GET" : "POST";
    const encoded: RequestPlan = {
      ...plan,
      method,
      fetchOptions: { ...plan.fetchOptions, ...options },
    };
    const ownHeaders = { ...normalizeHeaders(plan.headers), ...normalizeHeaders(headers) };
    // A content type would force a CORS preflight on a cross-origin GET.
    if (isGet) ownHeaders["content-type"] = undefined;
    return [encoded, {
      url: query ? withQuery(url, query) : url,
      canSendDefaultHeaders: true,
      headers: ownHeaders,
      getBody: () => body,
      accept,
    }];
  } catch (error) {
    throw attachRequest(error, { method, url, route: ctx.route });
  }
}

function withQuery(url: string, query: string): string {
  const parts = splitURL(url);
  return formatURL({ ...parts, query: joinQuery(parts.query, query) });
}
