import type { RequestCallContext, RequestTarget } from "../config.ts";
import { explainFault } from "../explain.ts";
import { isURL } from "../kinds.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { hasOrigin, isAbsolute, normalised, originOf, refuseURL, toAddress } from "./address.ts";
import { joinQuery, joinURL, splitURL } from "./parts.ts";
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
    if (mayLeaveBase(plan)) return normalised(url);
    const address = ctx.baseURL ? onBase(url, ctx) : toAddress(url);
    if (mayBeRelative || isAbsolute(address)) return address;
    return refuseURL(address, "it is relative; set an absolute baseURL");
  } catch (error) {
    throw explainFault(error, { method: plan.method, url: "", route: ctx.route });
  }
}

/** Whether the target is a `URL` or a `Request`. A string is kept to the origin of `baseURL`. */
export function mayLeaveBase({ url, sourceRequest }: Plan): boolean {
  return typeof url !== "string" || !!sourceRequest;
}

/** Whether an address is on the origin of `baseURL`. With no base, every address is. */
export function isOnBase(address: string, { baseURL }: Partial<RequestCallContext>): boolean {
  return !baseURL || originOf(address) === originOf(toAddress(`${baseURL}`));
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

function onBase(url: string, ctx: Partial<RequestCallContext>): string {
  if (!hasOrigin(url)) return toAddress(under(`${ctx.baseURL}`, url));
  const address = toAddress(url);
  if (isOnBase(address, ctx)) return address;
  return refuseURL(url, "it is not on the origin of baseURL; pass a URL object to allow that");
}

function under(baseURL: string, url: string): string {
  const base = splitURL(baseURL);
  const { path, query, fragment } = splitURL(url);
  // URL parsers read a backslash as a slash and skip line breaks, so those must not lead either.
  const joined = base.path.replace(/[/\s]+$/, "") + path.replace(/^[/\\\t\n\r]*/, "/");
  return joinURL({
    path: path ? joined : base.path,
    query: joinQuery(base.query, query),
    // The base's fragment may be the rest of a password, which `toAddress` must see to hide it.
    fragment: fragment || base.fragment,
  });
}
