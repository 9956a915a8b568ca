import type { RequestCallContext, RequestConfig, RequestOptions, RequestTarget } from "./config.ts";
import { isObject, isRequest, isURL } from "./kinds.ts";

/** All that a call says of its request: its config, over the context's defaults but for their headers. */
export interface Plan extends Pick<RequestConfig, OurKey> {
  /** The method to send, upper-cased. It is empty if neither the route nor the config has one. */
  readonly method: string;
  /** The other keys, which go to `fetch` as they are. */
  readonly passedOn: object;
  /** The target, if that was a `Request`. It has the body, and a signal beside the default one. */
  readonly sourceRequest: Request | undefined;
}

type OurKey = typeof OUR_KEYS[number];

const OUR_KEYS = [
  "method",
  "url",
  "params",
  "data",
  "body",
  "headers",
  "signal",
  "timeout",
  "fetch",
  "serializer",
  "querySerializer",
] as const;

/** The plan for any kind of target. */
export function planOf(req: RequestTarget, ctx: Partial<RequestCallContext> = {}): Plan {
  const sourceRequest = isRequest(req) ? req : undefined;
  const config = sourceRequest ? configOfRequest(sourceRequest) : configOf(req);
  // A procedure has no HTTP method to insist on.
  const method = ctx.method === "call" ? config.method ?? "get" : ctx.method ?? config.method ?? "";
  return planOfConfig(config, ctx, method, sourceRequest);
}

/** As {@linkcode planOf}, for a config that is sent with `method`. */
export function planOfConfig(
  config: RequestConfig,
  ctx: Partial<RequestCallContext>,
  method: string,
  sourceRequest?: Request,
): Plan {
  const ours: Record<string, unknown> = {};
  const passedOn: Record<PropertyKey, unknown> = {};
  for (const layer of [ctx.requestInit ?? {}, config] as Record<PropertyKey, unknown>[]) {
    for (const key in layer) {
      const into = isOurs(key) ? ours : passedOn;
      if (layer[key] !== undefined) into[key] = layer[key];
    }
    for (const key of Object.getOwnPropertySymbols(layer)) passedOn[key] = layer[key];
  }
  const { signal, timeout, fetch, serializer, querySerializer } = ours as RequestOptions;
  // These belong to a route alone.
  const { url, params, data, body, headers } = config;
  return {
    method: method.toUpperCase(),
    url,
    params,
    data,
    body,
    headers,
    signal,
    timeout,
    fetch,
    serializer,
    querySerializer,
    passedOn,
    sourceRequest,
  };
}

function isOurs(key: string): boolean {
  return OUR_KEYS.includes(key as OurKey);
}

/** Whether `data` goes into the query, rather than the body. */
export function sendsNoBody(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

function configOf(req: RequestTarget): RequestConfig {
  if (!isObject(req) || isURL(req)) return { url: req as string | URL };
  const { url, params } = req as RequestConfig<string, unknown>;
  if (!isObject(url) || !url.params) return req as RequestConfig;
  // A resolver has put a static template in a config of its own, and this call gave that values too.
  return { ...req as object, url: url.url as string, params: { ...url.params, ...params } };
}

/** A polyfill's `Request` may not enumerate these. */
const REQUEST_OPTIONS = [
  "method",
  "headers",
  "cache",
  "credentials",
  "integrity",
  "keepalive",
  "mode",
  "redirect",
  "referrer",
  "referrerPolicy",
];

/**
 * A `Request` has a value for every option. Only those that somebody set override the defaults. The
 * app's own keys, such as Next.js's `next`, count among them, unless they have the name of one of ours.
 */
function configOfRequest(request: Request): RequestConfig {
  const Class = globalThis.Request ?? request.constructor;
  const blank = new Class(request.url);
  const keys = [...REQUEST_OPTIONS] as (keyof Request)[];
  for (const key in request) {
    if (!isOurs(key)) keys.push(key as keyof Request);
  }
  const changed = keys.filter((key) =>
    request[key] !== blank[key] && typeof blank[key] !== "function"
  );
  const options = Object.fromEntries(changed.map((key) => [key, request[key]]));
  return { ...options, url: request.url };
}
