import { createInit, type InitOptions } from "../body/init.ts";
import type { RequestCallContext, Serializer } from "../config.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import { attachRequest, createRequestError, wrapFetchError } from "../errors/request_error.ts";
import { isConnectionError } from "../errors/network_error.ts";
import type { RequestPlan } from "../plan.ts";
import { getSignals, runAbortable, throwIfAborted } from "./abortable.ts";
import { callFetch } from "./call_fetch.ts";

/** Converts a response into the call's result. It runs within the call's timeout. */
export type ResponseReader<T> = (
  response: Response,
  request: RequestSummary,
  serializer?: Serializer,
) => Promise<T>;

/** A request that is ready to send: its final URL, and how to build its headers and body. */
export interface PreparedRequest extends InitOptions {
  readonly url: string;
  /**
   * Overrides how `fetch` is called. A stream uses this to pass a signal that outlives the timeout.
   */
  readonly callFetch?: typeof callFetch;
}

/**
 * Sends a request with its timeout and signals, and identifies it in any error that this package or
 * `fetch` throws. Resolves to the result of `read`, or without `read`, to the `Response`.
 */
export function executeRequest<T>(
  plan: RequestPlan,
  ctx: RequestCallContext,
  prepared: PreparedRequest,
  read?: ResponseReader<T>,
): Promise<T> {
  const { method, timeout, serializer } = plan;
  const { url } = prepared;
  const request = { method, url, route: ctx.route, routerName: ctx.routerName };
  const signals = getSignals(plan, ctx);

  async function work(signal?: AbortSignal): Promise<T> {
    let isSent = false;
    try {
      // Always await, even a synchronous result. That way an abort right after the call sends
      // nothing, and a reactive effect that makes the call does not track what a custom `fetch`
      // reads.
      const init = await createInit(plan, ctx, prepared, signal);
      throwIfAborted(signal);
      isSent = true;
      const response = await (prepared.callFetch ?? callFetch)(plan.fetch, url, init);
      return read ? await read(response, request, serializer) : response as T;
    } catch (error) {
      if (signal?.aborted) throw error;
      const attached = attachRequest(error, request);
      const isFromFetch = isSent && attached === error && isRuntimeFetchError(error, plan, url);
      throw isFromFetch ? wrapFetchError(error as Error, request) : attached;
    }
  }

  if (!timeout && signals.length === 0) return work();
  const createTimeoutError = (): Error =>
    createRequestError(request, { state: `timed out after ${timeout} ms` }, TimeoutError);
  return runAbortable(work, {
    signals,
    timeout,
    createTimeoutError,
    isBodyReadLater: !read,
  });
}

/**
 * Whether an error comes from the runtime's `fetch`. Any other error from a custom `fetch` is the
 * user's, and must not be wrapped.
 */
function isRuntimeFetchError(error: unknown, plan: RequestPlan, url: string): boolean {
  if (isConnectionError(error)) return true;
  const isTypeError = (error as Error | undefined)?.constructor?.name === "TypeError";
  return isTypeError && (!plan.fetch || (error as Error).message.endsWith(` ${url}`));
}
