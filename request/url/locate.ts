import type { RequestCallContext, RequestTarget } from "../config.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { withoutSecrets } from "../errors.ts";
import { addToQuery, expand, joinQuery, joinURL, splitURL } from "./template.ts";

/** A URL, or a string if it is relative and there is no `location` to resolve it against. */
export type Address = URL | string;

const ABSOLUTE = /^[a-z][\w+.-]*:\/\//i;
const LOOPBACK = /^(([\w-]+\.)*localhost|127(\.\d+){3}|\[::1])(:\d+)?([/?#]|$)/i;
// A first segment with a dot inside it or a port after it, or an IPv6 address.
const HOST = /^(([\p{L}\d_-]+(\.[\p{L}\d_-]+)+|\[[\da-f:]+\])(:\d+)?|[\w-]+:\d+)([/?#]|$)/iu;
const RELATIVE = /^(\.{0,2}|[\w-]+)([/?#]|$)/;

/**
 * The URL that a request goes to: its template expanded, under the context's `baseURL`, and on GET
 * and HEAD with `data` in the query.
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
export function parseURL(req: RequestTarget, ctx: RequestCallContext): URL {
  return locate(planOf(req, ctx), ctx, false) as URL;
}

/** As {@linkcode parseURL}, but gives a relative url as a string where `mayBeRelative`. */
export function locate(
  { url, params, data, method }: Plan,
  ctx: RequestCallContext,
  mayBeRelative: boolean,
): Address {
  const isText = typeof url === "string";
  let text = `${url}`;
  if (!isText && !(url instanceof URL)) refuse(text, ctx, "it is not a string or a URL");
  if (params) text = expand(text, params);
  if (data != null && sendsNoBody(method)) text = addToQuery(text, data);

  if (isText && ctx.baseURL) {
    if (!ABSOLUTE.test(text)) text = under(`${ctx.baseURL}`, text);
    else if (!isOnBase(parse(text, ctx), ctx)) {
      refuse(text, ctx, "it is not on the origin of baseURL; pass a URL object to allow that");
    }
  }
  const address = isText ? parse(text, ctx) : new URL(text);
  return mayBeRelative || address instanceof URL
    ? address
    : refuse(text, ctx, "it is relative; set an absolute baseURL");
}

/** Whether an address is on the origin of `baseURL`. With no base, every address is. */
export function isOnBase(address: Address, ctx: RequestCallContext): boolean {
  if (!ctx.baseURL) return true;
  // Not `origin`, which is "null" for every custom scheme. A relative address has neither part.
  const [url, base] = [address, parse(ctx.baseURL, ctx)] as URL[];
  return url!.protocol === base!.protocol && url!.host === base!.host;
}

function under(base: string, url: string): string {
  const [, basePath, baseQuery, baseFragment] = splitURL(base);
  const [, path, query, fragment] = splitURL(url);
  // URL parsers read a backslash as a slash and skip line breaks, so those must not lead either.
  const joined = path
    ? basePath.replace(/\/+$/, "") + path.replace(/^[/\\\t\n\r]*/, "/")
    : basePath;
  // The base's fragment may be the rest of a password, which `parse` must see in order to hide it.
  return joinURL(joined, joinQuery(baseQuery, query), fragment || baseFragment);
}

function parse(url: Address, ctx: RequestCallContext): Address {
  const text = `${url}`;
  try {
    if (ABSOLUTE.test(text) || /^(data|blob):/.test(text)) return new URL(text);
    if (LOOPBACK.test(text)) return new URL("http://" + text);
    if (HOST.test(text)) return new URL("https://" + text);
    if (RELATIVE.test(text)) return globalThis.location ? new URL(text, location.href) : text;
  } catch {
    // The platform's own error would repeat the query and the credentials.
  }
  // Where the credentials end is anybody's guess, so none of such a url is shown.
  return refuse(text.includes("@") ? "...@..." : text, ctx, "it cannot be parsed");
}

function refuse(url: string, { route }: RequestCallContext, state: string): never {
  throw new TypeError(`Invalid URL "${withoutSecrets(url)}" (route "${route}"): ${state}`);
}
