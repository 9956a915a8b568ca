import { isThenable } from "@hulla/api/adapter";
import { bodyOf } from "../body/body.ts";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { explainFault } from "../errors/fault.ts";
import { type Plan, planOf } from "../plan.ts";
import { isOnBase } from "../url/base.ts";
import { locate, mayLeaveBase } from "../url/locate.ts";
import { callFetch } from "./call_fetch.ts";
import { exchange, type Read, type Steps } from "./exchange.ts";
import { refuseLostKey } from "./foreign_keys.ts";
import { promised } from "./promised.ts";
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
export function send<T = Response>(
  target: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
  read?: Read<T>,
  accept?: string,
): Promise<T> {
  return withSteps(target, ctx, (plan, steps) => {
    steps.accept = plan.serializer ? undefined : accept;
    return exchange(plan, ctx, steps, read);
  });
}

/** Works out how to send a target, and hands that to `go`. Whatever fails, it rejects. */
export function withSteps<T>(
  target: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
  go: (plan: Plan, steps: Steps) => Promise<T>,
): Promise<T> {
  // No needless `await`: `data` is serialised before the caller gets a chance to change it.
  return promised(() => {
    if (isThenable(target)) return target.then((awaited) => withSteps(awaited, ctx, go));
    const plan = planOf(target, ctx);
    const url = locate(plan, ctx, !!plan.fetch);
    try {
      if (!plan.params) refuseUnfilled(plan.url, ctx);
      refuseLostKey(target, plan, ctx);
    } catch (error) {
      throw explainFault(error, { method: plan.method, url, route: ctx.route });
    }
    return go(plan, {
      url,
      isOnBase: !mayLeaveBase(plan) || isOnBase(url, ctx),
      writeBody: (encoding) => bodyOf(plan, encoding),
      accept: undefined,
      callFetch,
    });
  });
}
