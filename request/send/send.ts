import { isThenable } from "@hulla/api/adapter";
import { createBody } from "../body/body.ts";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { attachRequest } from "../errors/request_error.ts";
import { type RequestPlan, toPlan } from "../plan.ts";
import { isOnBaseOrigin } from "../url/base.ts";
import { buildURL, canLeaveBaseOrigin } from "../url/build_url.ts";
import { executeRequest, type PreparedRequest, type ResponseReader } from "./execute_request.ts";
import { assertNoDroppedOption } from "./foreign_options.ts";
import { assertTemplateFilled } from "./source_metadata.ts";

/**
 * The default resolver. It sends the request and resolves to the `Response`, whatever its status.
 *
 * @example
 * ```ts
 * import { response } from "@hulla/api-request";
 *
 * const res = await response("data:text/plain,hello", { method: "get" });
 * await res.text(); // "hello"
 * ```
 */
export function response(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<Response> {
  return send(req, ctx);
}

/**
 * Sends a request and resolves to the result of `read`, or without `read`, to the `Response`.
 * `accept` is the default for that header. It is ignored with a custom serializer, whose format is
 * unknown.
 */
export async function send<T = Response>(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
  read?: ResponseReader<T>,
  accept?: string,
): Promise<T> {
  // Await only a promise: `data` must be serialized before the caller can mutate it.
  const [plan, prepared] = prepareRequest(isThenable(req) ? await req : req, ctx);
  const request = { ...prepared, accept: plan.serializer ? undefined : accept };
  return await executeRequest(plan, ctx, request, read);
}

/** Merges a target into the defaults, builds its URL and validates it. It sends nothing. */
export function prepareRequest(
  target: RequestTarget,
  ctx: RequestCallContext,
): [RequestPlan, PreparedRequest] {
  const plan = toPlan(target, ctx);
  const url = buildURL(plan, ctx, !!plan.fetch);
  try {
    if (!plan.params) assertTemplateFilled(plan.url, ctx);
    assertNoDroppedOption(target, plan, ctx);
  } catch (error) {
    throw attachRequest(error, { method: plan.method, url, route: ctx.route });
  }
  return [plan, {
    url,
    canSendDefaultHeaders: !canLeaveBaseOrigin(plan) || isOnBaseOrigin(url, ctx),
    getBody: (encoding) => createBody(plan, encoding),
  }];
}
