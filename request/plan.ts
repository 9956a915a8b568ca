import type { RequestCallContext, RequestConfig, RequestOptions, RequestTarget } from "./config.ts";
import { isObject, isRequest, isURL } from "./type_guards.ts";

/**
 * A call's config merged with the context's defaults. Default headers are merged later, in
 * body/init.ts, because they may be async.
 */
export interface RequestPlan extends Pick<RequestConfig, LibraryKey> {
  /** The HTTP method in upper case, or `""` if neither the route nor the config has one. */
  readonly method: string;
  /** All other options, which are passed to `fetch` unchanged. */
  readonly fetchOptions: object;
  /**
   * The target, if it is a `Request`. It supplies the body, and its signal applies in addition to
   * the default one.
   */
  readonly sourceRequest: Request | undefined;
}

type LibraryKey = typeof LIBRARY_KEYS[number];

const LIBRARY_KEYS = [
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

/** Creates the plan for any kind of target. */
export function toPlan(req: RequestTarget, ctx: Partial<RequestCallContext> = {}): RequestPlan {
  const sourceRequest = isRequest(req) ? req : undefined;
  const config = sourceRequest ? requestToConfig(sourceRequest) : toConfig(req);
  // A procedure's method is "call", which is not an HTTP method, so the config decides.
  const method = ctx.method === "call" ? config.method ?? "get" : ctx.method ?? config.method ?? "";
  return configToPlan(config, ctx, method, sourceRequest);
}

/** Creates the plan for a config that is sent with `method`. */
export function configToPlan(
  config: RequestConfig,
  ctx: Partial<RequestCallContext>,
  method: string,
  sourceRequest?: Request,
): RequestPlan {
  const libraryOptions: Record<string, unknown> = {};
  const fetchOptions: Record<PropertyKey, unknown> = {};
  for (const layer of [ctx.requestInit ?? {}, config] as Record<PropertyKey, unknown>[]) {
    for (const key in layer) {
      const options = isLibraryKey(key) ? libraryOptions : fetchOptions;
      if (layer[key] !== undefined) options[key] = layer[key];
    }
    for (const key of Object.getOwnPropertySymbols(layer)) fetchOptions[key] = layer[key];
  }
  const { signal, timeout, fetch, serializer, querySerializer } = libraryOptions as RequestOptions;
  // These cannot have defaults.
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
    fetchOptions,
    sourceRequest,
  };
}

function isLibraryKey(key: string): boolean {
  return LIBRARY_KEYS.includes(key as LibraryKey);
}

/** Whether a method cannot have a body, so that `data` is sent in the query string. */
export function isBodylessMethod(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

function toConfig(req: RequestTarget): RequestConfig {
  if (!isObject(req) || isURL(req)) return { url: req as string | URL };
  const { url, params } = req as RequestConfig<string, unknown>;
  if (!isObject(url) || !url.params) return req as RequestConfig;
  // A custom resolver wrote `{ url: target, params }` for a static template, and the caller passed
  // params too. The target is then `{ url, params }` rather than a string, so merge the two.
  return { ...req as object, url: url.url as string, params: { ...url.params, ...params } };
}

/** Listed explicitly, because they may not be enumerable on a polyfilled `Request`. */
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
 * Converts a `Request` to a config. A `Request` has a value for every option, so only those that
 * differ from a blank one's override the defaults. Custom properties, such as Next.js's `next`, are
 * included, unless they share a name with one of this library's options.
 */
function requestToConfig(request: Request): RequestConfig {
  const Class = globalThis.Request ?? request.constructor;
  const blank = new Class(request.url);
  const keys = [...REQUEST_OPTIONS] as (keyof Request)[];
  for (const key in request) {
    if (!isLibraryKey(key)) keys.push(key as keyof Request);
  }
  const changed = keys.filter((key) =>
    request[key] !== blank[key] && typeof blank[key] !== "function"
  );
  const options = Object.fromEntries(changed.map((key) => [key, request[key]]));
  return { ...options, url: request.url };
}
