import { isThenable, joinSignals } from "@hulla/api/adapter";
import { bodyOf, parseBody, type RequestBody } from "../body/body.ts";
import { initOf, type WriteBody } from "../body/init.ts";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { deadline, isLimited, signalsOf } from "./abortable.ts";
import { foreignKeyIn, refuseLostKey } from "./foreign_keys.ts";
import { refuseUnfilled } from "./source_notes.ts";
import { hasOrigin, toAddress } from "../url/address.ts";
import { isOnBase } from "../url/base.ts";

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
  const plan = planOf(req, ctx);
  const href = `${url}`;
  refuseUnfilled(href, ctx);
  const init = initOf(plan, ctx, {
    isOnBase: isOnBase(hasOrigin(href) ? toAddress(href) : href, ctx),
    writeBody: isSerializedFromData(body, plan, req, ctx) ? createReserializer(plan) : () => body,
  }, combineSignals(plan, ctx));
  const finish = (built: RequestInit): ParsedRequest =>
    guardUnsupportedOptions(Object.assign(built, { url: href }), req, plan, ctx);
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

function combineSignals(plan: Plan, ctx: RequestCallContext): AbortSignal | undefined {
  const signals = signalsOf(plan, ctx);
  if (isLimited(plan.timeout)) signals.push(deadline(plan.timeout));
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
  plan: Plan,
  req: RequestTarget,
  ctx: RequestCallContext,
): boolean {
  if (plan.data === undefined || plan.body !== undefined) return false;
  // On GET and HEAD, `data` is already in the query string.
  if (sendsNoBody(plan.method)) return true;
  const isParseBodyOutput = (context?: RequestCallContext): boolean => {
    try {
      return parseBody(req, context) === body;
    } catch {
      return false;
    }
  };
  return typeof body === "string" && (isParseBodyOutput() || isParseBodyOutput(ctx));
}

function createReserializer(plan: Plan): WriteBody {
  return (encoding) => bodyOf(plan, encoding);
}

/**
 * Throws if an option such as `json` reaches `fetch`, which would ignore it, but not if it reaches
 * a client that supports it. The check is a non-enumerable `redirect` getter: other clients copy
 * only enumerable keys, while `fetch` reads every option it knows.
 */
function guardUnsupportedOptions(
  init: ParsedRequest,
  req: RequestTarget,
  plan: Plan,
  ctx: RequestCallContext,
): ParsedRequest {
  if (!foreignKeyIn(init) || init.redirect !== undefined) return init;
  return Object.defineProperty(init, "redirect", {
    configurable: true,
    get(): undefined {
      // Use the current `url` and `body`: user code may have moved the option's value into them.
      refuseLostKey(req, {
        ...plan,
        url: init.url,
        body: init.body,
        passedOn: init,
        fetch: undefined,
      }, ctx);
    },
    set(value): void {
      Object.defineProperty(init, "redirect", { value, enumerable: true, writable: true });
    },
  });
}
