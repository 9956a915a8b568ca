import type { RequestCallContext, RequestTarget } from "../config.ts";
import { explainFault } from "../errors/fault.ts";
import { isURL } from "../kinds.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { normalised, refuseURL } from "./address.ts";
import { addressOf } from "./base.ts";
import { addToQuery, expand } from "./template.ts";

/**
 * The URL that a request goes to: its template expanded, under the context's `baseURL`, and on GET
 * and HEAD with `data` in the query. With no context, only the config can say that it is a GET.
 *
 * @example
 * ```ts
 * import { parseURL } from "@hulla/api-request";
 *
 * parseURL({ url: "/orders", data: { page: 2 } }, { method: "get", baseURL: "shop.example/v1" }).href;
 * // "https://shop.example/v1/orders?page=2"
 * ```
 *
 * @throws {TypeError} If the url is invalid, or is a string on another origin than `baseURL`.
 */
export function parseURL(req: RequestTarget, ctx: Partial<RequestCallContext> = {}): URL {
  const address = locate(planOf(req, ctx), ctx, false);
  const url = new URL(address);
  // React Native adds a slash to a URL that has no query or fragment, and a fragment is never sent.
  return url.href === address ? url : new URL(`${address}#`);
}

/** As {@linkcode parseURL}, but gives text, which stays relative where `mayBeRelative`. */
export function locate(
  plan: Plan,
  ctx: Partial<RequestCallContext>,
  mayBeRelative: boolean,
): string {
  try {
    const url = withValues(plan);
    return mayLeaveBase(plan) ? normalised(url) : addressOf(url, ctx, mayBeRelative);
  } catch (error) {
    throw explainFault(error, { method: plan.method, url: "", route: ctx.route });
  }
}

/** Whether the target is a `URL` or a `Request`. A string is kept to the origin of `baseURL`. */
export function mayLeaveBase({ url, sourceRequest }: Plan): boolean {
  return typeof url !== "string" || !!sourceRequest;
}

function withValues({ url, params, data, method, querySerializer }: Plan): string {
  let text = `${url}`;
  if (typeof url !== "string" && !isURL(url)) refuseURL(text, "it is not a string or a URL");
  if (params) text = expand(text, params, querySerializer);
  if (data !== undefined && data !== null && sendsNoBody(method)) {
    text = addToQuery(text, data, querySerializer);
  }
  return text;
}
