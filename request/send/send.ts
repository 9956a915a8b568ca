import { isThenable } from "@hulla/api/adapter";
import { bodyOf } from "../body/body.ts";
import { initOf } from "../body/init.ts";
import type { RequestCallContext, RequestTarget, Serializer } from "../config.ts";
import { type RequestSummary, TimeoutError } from "../errors.ts";
import { explainFault, explainFetchError, failure } from "../explain.ts";
import { isConnectionFailure } from "../network_error.ts";
import { type Plan, planOf } from "../plan.ts";
import { isOnBase, locate, mayLeaveBase } from "../url/locate.ts";
import { abortable, signalsOf, throwIfAborted } from "./abortable.ts";
import { callFetch } from "./call_fetch.ts";

/** Makes a call's result from its response, within the call's timeout. */
export type Read<T> = (
  response: Response,
  request: RequestSummary,
  serializer?: Serializer,
) => Promise<T>;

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
  pending: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
  read?: Read<T>,
  accept?: string,
): Promise<T> {
  // No needless `await`: `data` is serialised before the caller gets a chance to change it.
  const plan = planOf(isThenable(pending) ? await pending : pending, ctx);
  const { method, timeout, serializer } = plan;
  const url = locate(plan, ctx, !!plan.fetch);
  const request = { method, url, route: ctx.route };
  const signals = signalsOf(plan, ctx);

  async function exchange(signal?: AbortSignal): Promise<T> {
    let isSent = false;
    try {
      const init = await initOf(plan, ctx, {
        isOnBase: !mayLeaveBase(plan) || isOnBase(url, ctx),
        writeBody: (encoding) => bodyOf(plan, encoding),
        signal,
        accept: serializer ? undefined : accept,
      });
      throwIfAborted(signal);
      isSent = true;
      const answer = await callFetch(plan.fetch, url, init);
      return read ? await read(answer, request, serializer) : answer as T;
    } catch (error) {
      if (signal?.aborted) throw error;
      const explained = explainFault(error, request);
      const isFromFetch = isSent && explained === error && isPlatforms(error, plan, url);
      throw isFromFetch ? explainFetchError(error as Error, request) : explained;
    }
  }

  if (!timeout && signals.length === 0) return await exchange();
  const timedOut = (): Error =>
    failure(request, { state: `timed out after ${timeout} ms` }, TimeoutError);
  return await abortable(exchange, { signals, timeout, timedOut, coversBody: !read });
}

/** Whether an error is the platform's. Any other from a supplied `fetch` is the app's own. */
function isPlatforms(error: unknown, plan: Plan, url: string): boolean {
  if (isConnectionFailure(error)) return true;
  const isTypeError = (error as Error | undefined)?.constructor?.name === "TypeError";
  return isTypeError && (!plan.fetch || (error as Error).message.endsWith(` ${url}`));
}
