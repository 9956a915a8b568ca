import { isThenable } from "@hulla/api/adapter";
import { isStream, kindOf, type RequestBody } from "./body.ts";
import type { HeadersSource, RequestCallContext, RequestTarget } from "../config.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { mergeHeaders } from "./headers.ts";
import { deadline, isLimited, signalsOf } from "../send/abortable.ts";
import { isOnBase } from "../url/locate.ts";

/**
 * A promise only where something may have to be awaited: the body, or a `headers` function.
 * @internal
 */
export type InitFor<Body, CTX extends RequestCallContext> =
  | RequestInit
  | (Body extends Promise<unknown> ? Promise<RequestInit> : never)
  | ("requestInit" extends keyof CTX ? InitAfterHeaders<CTX["requestInit"]> : never);

/** @internal */
export type InitAfterHeaders<Defaults> = Defaults extends { headers?: infer H }
  ? H extends (ctx: never) => infer R ? R extends Promise<unknown> ? Promise<RequestInit> : never
  : never
  : never;

/**
 * The `RequestInit` for a request: its config over the context's defaults, with merged headers and
 * one signal that stands for the signals and the timeout. It is a promise if the body is one, or if
 * the default headers come from an async function.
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
>(req: RequestTarget, url: URL | string, body: Body, ctx: CTX): InitFor<Body, CTX> {
  const plan = planOf(req, ctx);
  const signals = signalsOf(plan, ctx);
  if (isLimited(plan.timeout)) signals.push(deadline(plan.timeout));
  const signal = signals.length > 1 ? AbortSignal.any(signals) : signals[0];
  const onBase = isOnBase(URL.canParse(url) ? new URL(url) : url, ctx);
  // With no context, `parseBody` cannot know that `data` has gone into the query.
  const sent = sendsNoBody(plan.method) && plan.body === undefined && plan.data !== undefined
    ? undefined
    : body;
  return initOf(plan, ctx, onBase, sent, signal) as InitFor<Body, CTX>;
}

/** As {@linkcode parseRequest}. The default headers are sent only where `onBase`. */
export function initOf(
  // deno-lint-ignore no-unused-vars -- these are ours, and not for `fetch`
  { url, params, data, timeout, fetch, serializer, ...init }: Plan,
  ctx: RequestCallContext,
  onBase: boolean,
  pendingBody: RequestBody | Promise<RequestBody>,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const source = onBase ? ctx.requestInit?.headers : undefined;
  const pendingDefaults = typeof source === "function" ? source(ctx as never) : source;

  const build = (body: RequestBody, defaults: HeadersSource | undefined): RequestInit => {
    const headers: Record<string, string> = {};
    const kind = kindOf(body);
    mergeHeaders(headers, defaults);
    // A body that knows its own type is not described by a default.
    if (kind === "URLSearchParams" || (body as Blob)?.type) delete headers["content-type"];
    mergeHeaders(headers, init.headers);
    // Only `fetch` can write this one, since it holds the boundary.
    if (kind === "FormData") delete headers["content-type"];
    if (typeof body === "string" && init.body === undefined) {
      headers["content-type"] ??= "application/json";
    }
    return {
      ...init,
      headers,
      body,
      signal,
      ...isStream(body) && { duplex: "half" },
    } as RequestInit;
  };
  return isThenable(pendingBody) || isThenable(pendingDefaults)
    ? Promise.all([pendingBody, pendingDefaults]).then((parts) => build(...parts))
    : build(pendingBody, pendingDefaults);
}
