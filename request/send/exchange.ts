import { initOf, type InitParts } from "../body/init.ts";
import type { RequestCallContext, Serializer } from "../config.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import { explainFault, explainFetchError, failure } from "../errors/fault.ts";
import { isConnectionFailure } from "../errors/network_error.ts";
import type { Plan } from "../plan.ts";
import { abortable, signalsOf, throwIfAborted } from "./abortable.ts";
import { callFetch } from "./call_fetch.ts";

/** Converts a response into the call's result. It runs within the call's timeout. */
export type Read<T> = (
  response: Response,
  request: RequestSummary,
  serializer?: Serializer,
) => Promise<T>;

/** A request that is ready to send: its final URL, and how to build its headers and body. */
export interface Steps extends InitParts {
  readonly url: string;
  /** Overrides how `fetch` is called. A stream uses this to pass a signal that outlives the timeout. */
  readonly callFetch?: typeof callFetch;
}

/**
 * Sends a request with its timeout and signals, and identifies it in any error that this package or
 * `fetch` throws. Resolves to the result of `read`, or without `read`, to the `Response`.
 */
export function exchange<T>(
  plan: Plan,
  ctx: RequestCallContext,
  steps: Steps,
  read?: Read<T>,
): Promise<T> {
  const { method, timeout, serializer } = plan;
  const { url } = steps;
  const request = { method, url, route: ctx.route, routerName: ctx.routerName };
  const signals = signalsOf(plan, ctx);

  async function work(signal?: AbortSignal): Promise<T> {
    let isSent = false;
    try {
      // Always await, even a synchronous result. That way an abort right after the call sends
      // nothing, and a reactive effect that makes the call does not track what a custom `fetch`
      // reads.
      const init = await initOf(plan, ctx, steps, signal);
      throwIfAborted(signal);
      isSent = true;
      const response = await (steps.callFetch ?? callFetch)(plan.fetch, url, init);
      return read ? await read(response, request, serializer) : response as T;
    } catch (error) {
      if (signal?.aborted) throw error;
      const attached = explainFault(error, request);
      const isFromFetch = isSent && attached === error && isRuntimeFetchError(error, plan, url);
      throw isFromFetch ? explainFetchError(error as Error, request) : attached;
    }
  }

  if (!timeout && signals.length === 0) return work();
  const timedOut = (): Error =>
    failure(request, { state: `timed out after ${timeout} ms` }, TimeoutError);
  return abortable(work, { signals, timeout, timedOut, coversBody: !read });
}

/**
 * Whether an error comes from the runtime's `fetch`. Any other error from a custom `fetch` is the
 * user's, and must not be wrapped.
 */
function isRuntimeFetchError(error: unknown, plan: Plan, url: string): boolean {
  if (isConnectionFailure(error)) return true;
  const isTypeError = (error as Error | undefined)?.constructor?.name === "TypeError";
  return isTypeError && (!plan.fetch || (error as Error).message.endsWith(` ${url}`));
}
