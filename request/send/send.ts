import { isThenable } from "@hulla/api/adapter";
import { abortable, signalsOf } from "./abortable.ts";
import { bodyOf } from "../body/body.ts";
import type { RequestCallContext, RequestTarget, Serializer } from "../config.ts";
import { explain, type Fail, TimeoutError, withoutSecrets } from "../errors.ts";
import { initOf } from "../body/init.ts";
import { planOf } from "../plan.ts";
import { isOnBase, locate } from "../url/locate.ts";

/** Makes a call's result from its response, within the call's timeout. */
export type Read<T> = (response: Response, fail: Fail, serializer?: Serializer) => Promise<T>;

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

/** Sends a request, and gives what `read` makes of the response, or else the response. */
export async function send<T = Response>(
  pending: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
  read?: Read<T>,
): Promise<T> {
  // No needless `await`: `data` is serialised before the caller gets a chance to change it.
  const plan = planOf(isThenable(pending) ? await pending : pending, ctx);
  const { method, timeout } = plan;
  const url = locate(plan, ctx, !!plan.fetch);
  const signals = signalsOf(plan, ctx);

  const fail: Fail = (Class, state, ...rest) => {
    const request = { method, url: withoutSecrets(url), route: ctx.route };
    const message = `Cannot ${method} ${request.url} (route "${ctx.route}"): ${state}`;
    return Object.assign(new Class(message, ...rest), { request });
  };
  const exchange = async (signal?: AbortSignal): Promise<T> => {
    try {
      // `locate` has refused a string on any other origin.
      const onBase = typeof plan.url === "string" || isOnBase(url, ctx);
      const init = await initOf(plan, ctx, onBase, bodyOf(plan), signal);
      signal?.throwIfAborted();
      const answer = await (plan.fetch ?? fetch)(`${url}`, init);
      return read ? await read(answer, fail, plan.serializer) : answer as T;
    } catch (error) {
      throw signal?.aborted ? error : explain(error, fail);
    }
  };
  const timedOut = (): Error => fail(TimeoutError, `timed out after ${timeout} ms`);
  return await (timeout || signals.length
    ? abortable(signals, timeout, timedOut, !read, exchange)
    : exchange());
}
