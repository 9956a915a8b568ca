import { toJSONBody } from "../body/json.ts";
import type { HeadersSource, RequestCallContext, RequestOptions, Serializer } from "../config.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { attachRequest } from "../errors/request_error.ts";
import { toSafeSummary } from "../errors/request_summary.ts";
import { configToPlan, type RequestPlan } from "../plan.ts";
import { resolveAgainstBase } from "../url/base.ts";
import { executeRequest, type PreparedRequest } from "./execute_request.ts";
import { assertNoDroppedOption } from "./foreign_options.ts";

/** The config of a protocol call, such as one made by {@linkcode postJSON}. */
export interface JSONPost extends RequestOptions {
  /** A path relative to `baseURL`, or an absolute URL. Templates are not expanded. */
  url: string;
  /** The request body, serialized as JSON or with the `serializer`. */
  data: unknown;
  /** Merged into the default headers, overriding those of the same name. */
  headers?: HeadersSource | undefined;
}

/** The response to a protocol call, with any status. */
export interface JSONReply {
  /** The response, with its body already consumed. */
  readonly response: Response;
  /** The response body. For a non-2xx status, it is `""` if it could not be read. */
  readonly text: string;
  /** Identifies the request, for error messages. */
  readonly request: RequestSummary;
  /** The config's serializer, or else the default one. */
  readonly serializer: Serializer | undefined;
}

/**
 * POSTs JSON and reads the response as text, for a protocol's client. `baseURL`, the defaults, the
 * timeout and the signals apply as for any route. URL templates, forms and files are not supported.
 *
 * @example
 * ```ts
 * import { postJSON } from "@hulla/api-request";
 *
 * const fetch = (_: string, init: RequestInit) => new Response(init.body); // a stub server
 * (await postJSON({ url: "/echo", data: [1], fetch }, { method: "post" })).text; // "[1]"
 * ```
 *
 * @deprecated Use `resolve` or `response`. It stays exported for compatibility.
 */
export async function postJSON(config: JSONPost, ctx: RequestCallContext): Promise<JSONReply> {
  const [plan, prepared] = preparePost(config, ctx, "application/json");
  return await executeRequest(plan, ctx, prepared, readReply);
}

/** Prepares a JSON POST. `data` is serialized later, when the `RequestInit` is built. */
export function preparePost(
  config: JSONPost,
  ctx: RequestCallContext,
  accept: string,
): [RequestPlan, PreparedRequest] {
  const [plan, url] = planPost(config, ctx);
  const getBody = (): string => toJSONBody(plan.data, plan.serializer);
  return [plan, { url, canSendDefaultHeaders: true, getBody, accept }];
}

/** Merges a protocol call's config into the defaults, and resolves its URL against `baseURL`. */
export function planPost(
  config: JSONPost,
  ctx: RequestCallContext,
): [plan: RequestPlan, url: string] {
  const plan = configToPlan(config, ctx, "post");
  let url = "";
  try {
    url = resolveAgainstBase(config.url, ctx, !!plan.fetch);
    // Ignore `data`: it belongs to the protocol, so it cannot contain the value of another HTTP
    // client's option.
    assertNoDroppedOption(config, { ...plan, data: undefined }, { method: plan.method });
  } catch (error) {
    throw attachRequest(error, { method: plan.method, url, route: ctx.route });
  }
  return [plan, url];
}

/** Reads a response's body as text, whatever its status. */
export async function readReply(
  response: Response,
  request: RequestSummary,
  serializer?: Serializer,
): Promise<JSONReply> {
  // If an error response's body cannot be read, still report its status.
  const text = await (response.ok ? response.text() : response.text().catch(() => ""));
  return { response, text, request: toSafeSummary(request), serializer };
}
