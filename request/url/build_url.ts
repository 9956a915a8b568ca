import type { RequestCallContext, RequestTarget } from "../config.ts";
import { attachRequest } from "../errors/request_error.ts";
import { isURL } from "../type_guards.ts";
import { isBodylessMethod, type RequestPlan, toPlan } from "../plan.ts";
import { normalizeURL, throwInvalidURL } from "./resolve_url.ts";
import { resolveAgainstBase } from "./base.ts";
import { addToQuery, expandTemplate } from "./template.ts";

/**
 * Returns the URL that a request would be sent to. It expands the template, resolves it against the
 * context's `baseURL`, and on GET and HEAD appends `data` to the query string. Without a context,
 * the method is taken from the config.
 *
 * @example
 * ```ts
 * import { parseURL } from "@hulla/api-request";
 *
 * parseURL({ url: "/orders", data: { page: 2 } }, { method: "get", baseURL: "shop.example/v1" }).href;
 * // "https://shop.example/v1/orders?page=2"
 * ```
 *
 * @throws {TypeError} If the URL is invalid, or is a string whose origin differs from `baseURL`'s.
 */
export function parseURL(req: RequestTarget, ctx: Partial<RequestCallContext> = {}): URL {
  const href = buildURL(toPlan(req, ctx), ctx, false);
  const url = new URL(href);
  // React Native appends a slash to a URL with no query or fragment. An empty fragment prevents
  // that, and is never sent.
  return url.href === href ? url : new URL(`${href}#`);
}

/**
 * Like {@linkcode parseURL}, but returns a string, which can be relative if `canBeRelative` is set.
 */
export function buildURL(
  plan: RequestPlan,
  ctx: Partial<RequestCallContext>,
  canBeRelative: boolean,
): string {
  try {
    const url = applyParams(plan);
    return canLeaveBaseOrigin(plan)
      ? normalizeURL(url)
      : resolveAgainstBase(url, ctx, canBeRelative);
  } catch (error) {
    throw attachRequest(error, { method: plan.method, url: "", route: ctx.route });
  }
}

/**
 * Whether the target may be on another origin than `baseURL`. A `URL` or a `Request` may; a string
 * may not.
 */
export function canLeaveBaseOrigin({ url, sourceRequest }: RequestPlan): boolean {
  return typeof url !== "string" || !!sourceRequest;
}

function applyParams({ url, params, data, method, querySerializer }: RequestPlan): string {
  let text = `${url}`;
  if (typeof url !== "string" && !isURL(url)) throwInvalidURL(text, "it is not a string or a URL");
  if (params) text = expandTemplate(text, params, querySerializer);
  if (data !== undefined && data !== null && isBodylessMethod(method)) {
    text = addToQuery(text, data, querySerializer);
  }
  return text;
}
