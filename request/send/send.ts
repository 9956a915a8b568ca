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
 * Sends a request and gives the `Response`, whatever its status. It is the default resolver.
 *
 * @example
 * ```ts
 * import { response } from "@hulla/api-request";
 *
 * const answer = await response("data:text/plain,hello", { method: "get" });
 * await answer.text(); // "hello"
 * ```
 */
export function response(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<Response> {
  return send(req, ctx);
}

/**
 * Sends a request, and gives what `read` makes of the response, or else the response. `accept` is
 * what `read` expects, unless a serializer reads for it.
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
