import { isStream, kindOf, type RequestBody } from "./body.ts";
import {
  type HeadersSource,
  type RequestCallContext,
  type RequestOptions,
  type RequestTarget,
  toConfig,
  withDefaults,
} from "./config.ts";
import { mergeHeaders } from "./headers.ts";
import { type Address, isOnBase } from "./url.ts";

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
  const options = withDefaults(toConfig(req), ctx);
  const signals = signalsOf(options, ctx);
  if (isLimited(options.timeout)) signals.push(AbortSignal.timeout(Math.ceil(options.timeout)));
  const signal = signals.length > 1 ? AbortSignal.any(signals) : signals[0];
  const address = URL.canParse(url) ? new URL(url) : url;
  return buildInit(req, address, body, ctx, signal) as InitFor<Body, CTX>;
}

/** The signals that abort a call. The context's is not even read where the config says `null`. */
export function signalsOf({ signal }: RequestOptions, ctx: RequestCallContext): AbortSignal[] {
  return signal === null ? [] : [signal, ctx.signal].filter((each) => !!each);
}

/** Whether a timeout sets a limit. Timers overflow past 24 days, and would fire at once. */
export function isLimited(timeout = 0): timeout is number {
  return timeout > 0 && timeout < 2 ** 31;
}

/** As {@linkcode parseRequest}, with the signal supplied. */
export function buildInit(
  req: RequestTarget,
  url: Address,
  pendingBody: RequestBody | Promise<RequestBody>,
  ctx: RequestCallContext,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const config = toConfig(req);
  const source = ctx.requestInit?.headers;
  const pendingDefaults = !source || !isOnBase(url, ctx)
    ? undefined
    : typeof source === "function"
    ? source(ctx as never)
    : source;

  const build = ([body, defaults]: [RequestBody, HeadersSource | undefined]): RequestInit => {
    const headers = new Headers();
    const kind = kindOf(body);
    mergeHeaders(headers, defaults);
    // A body that knows its own type is not described by a default.
    if (kind === "URLSearchParams" || (body as Blob)?.type) headers.delete("content-type");
    mergeHeaders(headers, config.headers);
    // Only `fetch` can write this one, since it holds the boundary.
    if (kind === "FormData") headers.delete("content-type");
    if (typeof body === "string" && config.body === undefined && !headers.has("content-type")) {
      headers.set("content-type", "application/json");
    }
    // deno-lint-ignore no-unused-vars -- ours, and not for `fetch`
    const { url, params, data, timeout, fetch, serializer, ...init } = withDefaults(config, ctx);
    const method = ctx.method.toUpperCase();
    return {
      ...init,
      ...isStream(body) && { duplex: "half" },
      method,
      headers,
      body,
      signal,
    } as RequestInit;
  };
  const parts = [pendingBody, pendingDefaults] as const;
  return parts.some((part) => part instanceof Promise)
    ? Promise.all(parts).then(build)
    : build(parts as never);
}
