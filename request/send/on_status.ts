import type { RequestCallContext } from "../config.ts";
import {
  getStatusRange,
  type HTTPError,
  isHTTPError,
  type StatusPattern,
} from "../errors/http_error.ts";

/**
 * Declared as a method to make its parameters bivariant, so that users can annotate the body's
 * type.
 * @internal
 */
export type StatusHandler = { handle(data: unknown, error: HTTPError): unknown }["handle"];

/**
 * Maps a status to a handler, which receives the response body and the `HTTPError`, and returns the
 * call's result.
 */
export type StatusHandlers = { readonly [Status in StatusPattern]?: StatusHandler };

/** @internal */
export type OnlyStatuses<Handlers> = Record<
  Exclude<keyof Handlers, StatusPattern | `${number}`>,
  'A key must be a status, "4XX" or "5XX"'
>;

/** @internal */
export type HandlerResult<Handler> = Handler extends (...args: never) => infer R ? Awaited<R>
  : never;

/**
 * Wraps a resolver to turn selected error statuses into results. An exact status takes precedence
 * over `"4XX"` and `"5XX"`, and any other error still rejects. `resolver` must reject with an
 * `HTTPError` for those statuses, as `resolve` does; `response` never does.
 *
 * @example
 * ```ts
 * import { onStatus, resolve } from "@hulla/api-request";
 *
 * const orderOrNull = onStatus(resolve<{ id: string }>, { 404: () => null });
 * const fetch = () => new Response(null, { status: 404 }); // a stub server
 * await orderOrNull({ url: "/orders/7", fetch }, { method: "get" }); // null
 * ```
 */
export function onStatus<Req, CTX, R, Handlers extends StatusHandlers>(
  resolver: (req: Req, ctx: CTX) => R,
  handlers: Handlers & NoInfer<OnlyStatuses<Handlers>>,
): (req: Req, ctx: CTX) => Promise<Awaited<R> | HandlerResult<Handlers[keyof Handlers]>>;
export function onStatus(
  resolver: (req: unknown, ctx: RequestCallContext) => unknown,
  handlers: Record<string, StatusHandler | undefined>,
): unknown {
  return async (req: unknown, ctx: RequestCallContext) => {
    try {
      return await resolver(req, ctx);
    } catch (error) {
      if (!isHTTPError(error) || isFromAnotherRoute(error, ctx)) throw error;
      const handler = handlers[error.status] ?? handlers[getStatusRange(error.status)];
      if (!handler) throw error;
      return handler(error.data, error);
    }
  };
}

/** A `headers` function may call another route, whose errors these handlers must not catch. */
function isFromAnotherRoute({ request }: HTTPError, ctx: RequestCallContext): boolean {
  return !!request && (request.route !== ctx.route || request.routerName !== ctx.routerName);
}
