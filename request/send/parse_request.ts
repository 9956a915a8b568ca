import { isThenable, joinSignals } from "@hulla/api/adapter";
import { createBody, parseBody, type RequestBody } from "../body/body.ts";
import { createInit, type GetBody } from "../body/init.ts";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { isBodylessMethod, type RequestPlan, toPlan } from "../plan.ts";
import { createTimeoutSignal, getSignals, isTimeoutEnabled } from "./abortable.ts";
import { assertNoDroppedOption, findForeignOption } from "./foreign_options.ts";
import { assertTemplateFilled } from "./source_metadata.ts";
import { hasOrigin, resolveURL } from "../url/resolve_url.ts";
import { isOnBaseOrigin } from "../url/base.ts";

/** What {@linkcode parseRequest} returns. */
export interface ParsedRequest extends RequestInit {
  /** The request's URL, for HTTP clients that take a single options object. */
  url: string;
}

/**
 * The result includes a promise only if the body or the `headers` function may be async.
 * @internal
 */
export type ParseRequestResult<Body, CTX extends RequestCallContext> =
  | ParsedRequest
  | (Body extends Promise<unknown> ? Promise<ParsedRequest> : never)
  | ("requestInit" extends keyof CTX ? PromiseIfAsyncHeaders<CTX["requestInit"]> : never);

/** @internal */
export type PromiseIfAsyncHeaders<Defaults> = Defaults extends { headers?: infer H }
  ? H extends (ctx: never) => infer R ? R extends Promise<unknown> ? Promise<ParsedRequest> : never
  : never
  : never;

/**
 * Builds a request's `RequestInit`, plus its `url`. The config is merged into the context's
 * defaults, and the signals and the timeout are combined into one signal. Returns a promise if
 * `body` is a promise or the default headers come from an async function. Await it: passing the
 * promise to `fetch` throws.
 *
 * @example
 * ```ts
 * import { parseBody, parseRequest, parseURL } from "@hulla/api-request";
 *
 * const req = { url: "/orders", data: { count: 2 } };
 * const ctx = { method: "post", baseURL: "https://shop.example" };
 * const url = parseURL(req, ctx);
 * new Request(url, parseRequest(req, url, parseBody(req, ctx), ctx)).method; // "POST"
 * ```
 */
export function parseRequest<
  Body extends RequestBody | Promise<RequestBody>,
  CTX extends RequestCallContext,
>(req: RequestTarget, url: URL | string, body: Body, ctx: CTX): ParseRequestResult<Body, CTX> {
  const plan = toPlan(req, ctx);
  const href = `${url}`;
  assertTemplateFilled(href, ctx);
  const init = createInit(plan, ctx, {
    canSendDefaultHeaders: isOnBaseOrigin(hasOrigin(href) ? resolveURL(href) : href, ctx),
    getBody: isSerializedFromData(body, plan, req, ctx) ? createReserializer(plan) : () => body,
  }, combineSignals(plan, ctx));
  const finish = (built: RequestInit): ParsedRequest =>
    guardForeignOptions(Object.assign(built, { url: href }), req, plan, ctx);
  if (!isThenable(init)) return finish(init) as ParseRequestResult<Body, CTX>;
  // `fetch` would treat an unawaited promise as an empty `RequestInit` and send a plain GET. Make
  // it throw instead, when it reads `method`.
  const pending = init.then(finish);
  const unawaited = { get: throwNotAwaited, enumerable: true, configurable: true };
  return Object.defineProperty(pending, "method", unawaited) as ParseRequestResult<Body, CTX>;
}

function throwNotAwaited(): never {
  throw new TypeError("Cannot send the request: it is a promise; write await parseRequest(...)");
}

function combineSignals(plan: RequestPlan, ctx: RequestCallContext): AbortSignal | undefined {
  const signals = getSignals(plan, ctx);
  if (isTimeoutEnabled(plan.timeout)) signals.push(createTimeoutSignal(plan.timeout));
  return signals.length > 1 ? joinSignals(signals).signal : signals[0];
}

/**
 * Whether `body` is `parseBody`'s output for `data`, rather than the caller's own. If so it must be
 * serialized again, because `parseBody` may have run without a context and never calls a `headers`
 * function. The public `parseRequest(req, url, parseBody(req), ctx)` form passes only a string, so
 * comparing is the only way to know.
 */
function isSerializedFromData(
  body: unknown,
  plan: RequestPlan,
  req: RequestTarget,
  ctx: RequestCallContext,
): boolean {
  if (plan.data === undefined || plan.body !== undefined) return false;
  // On GET and HEAD, `data` is already in the query string.
  if (isBodylessMethod(plan.method)) return true;
  const isParseBodyOutput = (context?: RequestCallContext): boolean => {
    try {
      return parseBody(req, context) === body;
    } catch {
      return false;
    }
  };
  return typeof body === "string" && (isParseBodyOutput() || isParseBodyOutput(ctx));
}

function createReserializer(plan: RequestPlan): GetBody {
  return (encoding) => createBody(plan, encoding);
}

/**
 * Throws if an option such as `json` reaches `fetch`, which would ignore it, but not if it reaches
 * a client that supports it. The check is a non-enumerable `redirect` getter: other clients copy
 * only enumerable keys, while `fetch` reads every option it knows.
 */
function guardForeignOptions(
  init: ParsedRequest,
  req: RequestTarget,
  plan: RequestPlan,
  ctx: RequestCallContext,
): ParsedRequest {
  if (!findForeignOption(init) || init.redirect !== undefined) return init;
  return Object.defineProperty(init, "redirect", {
    configurable: true,
    get(): undefined {
      // Use the current `url` and `body`: user code may have moved the option's value into them.
      assertNoDroppedOption(req, {
        ...plan,
        url: init.url,
        body: init.body,
        fetchOptions: init,
        fetch: undefined,
      }, ctx);
    },
    set(value): void {
      Object.defineProperty(init, "redirect", { value, enumerable: true, writable: true });
    },
  });
}
