import type { RequestCallContext } from "../config.ts";
import { hasOrigin, isAbsolute, originOf, refuseURL, toAddress } from "./address.ts";
import { joinQuery, joinURL, splitURL } from "./parts.ts";

// Fast path: `new URL()` would leave a base and a path that match these unchanged, and most do match.
// Skipping it saves 1% to 4% of the CPU time of a loopback GET on Deno 2.9 (nothing measurable on
// Node 20). A property test compares the result with the parser's.
const PLAIN_BASE =
  /^https?:\/\/(?!.*xn--)(([a-z\d-]+\.)*[a-z]+|127\.0\.0\.1)(:([1-9]|[1-5]\d)\d{3})?(\/[\w-]+)*$/;
const PLAIN_PATH = /^(\/[\w-][\w.%,-]*)+(\?[\w.%,=&-]+)?$/;

/**
 * Resolves a URL string against the context's `baseURL`, if any. Throws if the result is relative,
 * unless `mayBeRelative` is set.
 */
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

/** Whether a resolved URL has the same origin as `baseURL`. Always true without a `baseURL`. */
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
  // Also strip leading backslashes, tabs and line breaks: URL parsers treat a backslash as a slash
  // and ignore the others, so the path could otherwise start with "//".
  const joined = base.path.replace(/[/\s]+$/, "") + path.replace(/^[/\\\t\n\r]*/, "/");
  return joinURL({
    path: path ? joined : base.path,
    query: joinQuery(base.query, query),
    // Keep the base's fragment. It may be the rest of a password that contains "#", and `toAddress`
    // must see the "@" after it to redact the URL.
    fragment: fragment || base.fragment,
  });
}
