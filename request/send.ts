import { abortable } from "./abortable.ts";
import { parseBody } from "./body.ts";
import {
  type RequestCallContext,
  type RequestTarget,
  type Serializer,
  toConfig,
  withDefaults,
} from "./config.ts";
import { explain, type Fail, redact, TimeoutError } from "./errors.ts";
import { buildInit, signalsOf } from "./init.ts";
import { locate } from "./url.ts";
import { splitURL } from "./url_template.ts";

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
  const req = pending instanceof Promise ? await pending : pending;
  const options = withDefaults(toConfig(req), ctx);
  const { fetch: supplied, timeout, serializer } = options;
  const url = locate(req, ctx, !!supplied);

  const fail: Fail = (Class, state, ...rest) => {
    const method = ctx.method.toUpperCase();
    const request = { method, url: redact(splitURL(`${url}`)[0]), route: ctx.route };
    const message = `Cannot ${method} ${request.url} (route "${ctx.route}"): ${state}`;
    return Object.assign(new Class(message, ...rest), { request });
  };
  const exchange = async (signal?: AbortSignal): Promise<T> => {
    try {
      const init = await buildInit(req, url, parseBody(req, ctx), ctx, signal);
      signal?.throwIfAborted();
      const answer = await (supplied ?? fetch)(`${url}`, init);
      return read ? await read(answer, fail, serializer) : answer as T;
    } catch (error) {
      throw signal?.aborted ? error : explain(error, fail);
    }
  };
  const signals = signalsOf(options, ctx);
  const timedOut = (): Error => fail(TimeoutError, `timed out after ${timeout} ms`);
  return timeout || signals.length
    ? abortable(signals, timeout, timedOut, !read, exchange)
    : exchange();
}
