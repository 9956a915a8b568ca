import type { RequestCallContext } from "../config.ts";
import { hasOrigin, isAbsolute, originOf, refuseURL, toAddress } from "./address.ts";
import { joinQuery, joinURL, splitURL } from "./parts.ts";

// Fast path: `new URL()` would leave a base and a path that match these unchanged, and most do match.
// Skipping it saves 1% to 4% of the CPU time of a loopback GET on Deno 2.9 (nothing measurable on
// Node 20). A property test compares the result with the parser's.
const PLAIN_BASE =
  /^https?:\/\/(?!.*xn--)(([a-z\d-]+\.)*[a-z]+|127\.0\.0\.1)(:([1-9]|[1-5]\d)\d{3})?(\/[\w-]+)*$/;
const PLAIN_PATH = /^(\/[\w-][\w.%,-]*)+(\?[\w.%,=&-]+)?$/;

/** Where a string goes: under the context's `baseURL`, if any. It stays relative only if `mayBeRelative`. */
export function addressOf(
  url: string,
  ctx: Partial<RequestCallContext>,
  mayBeRelative: boolean,
): string {
  const base = `${ctx.baseURL}`;
  if (PLAIN_BASE.test(base) && PLAIN_PATH.test(url)) return base + url;
  const address = ctx.baseURL ? onBase(url, ctx) : toAddress(url);
  if (mayBeRelative || isAbsolute(address)) return address;
  return refuseURL(address, "it is relative; set an absolute baseURL");
}

/** Whether an address is on the origin of `baseURL`. With no base, every address is. */
export function isOnBase(address: string, { baseURL }: Partial<RequestCallContext>): boolean {
  return !baseURL || originOf(address) === originOf(toAddress(`${baseURL}`));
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
