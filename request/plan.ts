import type { RequestCallContext, RequestConfig, RequestTarget } from "./config.ts";
import { isObject, isRequest, isURL } from "./kinds.ts";

/** All that a call says of its request, in one object that the steps share. */
export interface Plan extends RequestConfig {
  /** The method to send, upper-cased. It is empty if neither the route nor the config has one. */
  method: string;
  /** The target, if that was a `Request`. It has the body, and a signal beside the default one. */
  sourceRequest?: Request | undefined;
}

/** Any kind of target as a config, laid over the context's defaults but for their headers. */
export function planOf(req: RequestTarget, ctx: Partial<RequestCallContext> = {}): Plan {
  const sourceRequest = isRequest(req) ? req : undefined;
  const config = sourceRequest ? configOfRequest(sourceRequest) : configOf(req);
  // A procedure has no HTTP method to insist on.
  const method = ctx.method === "call" ? config.method ?? "get" : ctx.method ?? config.method ?? "";
  const plan = planOfConfig(config, ctx, method);
  plan.sourceRequest = sourceRequest;
  return plan;
}

/** As {@linkcode planOf}, for a config that is sent with `method`. */
export function planOfConfig(
  config: RequestConfig,
  ctx: Partial<RequestCallContext>,
  method: string,
): Plan {
  const options: Record<string, unknown> = {};
  for (const layer of [ctx.requestInit, config] as Record<string, unknown>[]) {
    for (const key in layer) {
      if (layer[key] !== undefined) options[key] = layer[key];
    }
  }
  // These belong to a route alone, so they replace whatever the defaults have.
  const { url, params, data, body, headers } = config;
  return Object.assign(options, { url, params, data, body, headers, method: method.toUpperCase() });
}

/** Whether `data` goes into the query, rather than the body. */
export function sendsNoBody(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

function configOf(req: RequestTarget): RequestConfig {
  return isObject(req) && !isURL(req) ? req as RequestConfig : { url: req as string | URL };
}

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
] as const;

/** A `Request` has a value for every option. Only those that somebody set override the defaults. */
function configOfRequest(request: Request): RequestConfig {
  const Class = globalThis.Request ?? request.constructor;
  const blank = new Class(request.url);
  const changed = REQUEST_OPTIONS.filter((key) => request[key] !== blank[key]);
  return { ...Object.fromEntries(changed.map((key) => [key, request[key]])), url: request.url };
}
