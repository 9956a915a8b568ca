import { isThenable } from "@hulla/api/adapter";
import { bodyOf } from "../body/body.ts";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { explainFault } from "../errors/fault.ts";
import { type Plan, planOf } from "../plan.ts";
import { isOnBase } from "../url/base.ts";
import { locate, mayLeaveBase } from "../url/locate.ts";
import { exchange, type Read, type Steps } from "./exchange.ts";
import { refuseLostKey } from "./foreign_keys.ts";
import { refuseUnfilled } from "./source_notes.ts";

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
  read?: Read<T>,
  accept?: string,
): Promise<T> {
  // Await only a promise: `data` must be serialized before the caller can mutate it.
  const [plan, steps] = prepareRequest(isThenable(req) ? await req : req, ctx);
  const options = { ...steps, accept: plan.serializer ? undefined : accept };
  return await exchange(plan, ctx, options, read);
}

/** Merges a target into the defaults, builds its URL and validates it. It sends nothing. */
export function prepareRequest(target: RequestTarget, ctx: RequestCallContext): [Plan, Steps] {
  const plan = planOf(target, ctx);
  const url = locate(plan, ctx, !!plan.fetch);
  try {
    if (!plan.params) refuseUnfilled(plan.url, ctx);
    refuseLostKey(target, plan, ctx);
  } catch (error) {
    throw explainFault(error, { method: plan.method, url, route: ctx.route });
  }
  return [plan, {
    url,
    isOnBase: !mayLeaveBase(plan) || isOnBase(url, ctx),
    writeBody: (encoding) => bodyOf(plan, encoding),
  }];
}
