// Resolves URLs. A resolved URL is absolute, unless there is no page to resolve it against. URLs
// are kept as strings, because React Native's `URL` alters paths and misparses hosts.
import { createDetachedError } from "../errors/request_error.ts";
import { redactURL } from "../errors/request_summary.ts";

const LOOPBACK = /^(([\w-]+\.)*localhost|127(\.\d+){3}|\[::1])(:\d+)?([/?#]|$)/i;
// Matches a leading host: a first segment that contains a dot or has a port, or an IPv6 address.
const HOST = /^(([\p{L}\d_-]+(\.[\p{L}\d_-]+)+|\[[\da-f:]+\])(:\d+)?|[\w-]+:\d+)([/?#]|$)/iu;
const RELATIVE = /^(\.{0,2}|[\w-]+)([/?#]|$)/;
const SCHEME_AND_HOST = /^([a-z][\w+.-]*:\/\/)(?:[^/\\?#]*@)?([^/\\?#]*)/i;
const ENDS_IN_HOST = /\/\/[^/]*$/;

/** Whether a URL starts with a scheme and a host. */
export function hasOrigin(url: string): boolean {
  return SCHEME_AND_HOST.test(url);
}

/** Whether a URL can be used without a base. */
export function isAbsolute(url: string): boolean {
  return hasOrigin(url) || url.startsWith("data:") || url.startsWith("blob:");
}

/** Returns a URL's scheme and host. Unlike `URL`'s `origin`, it also works for custom schemes. */
export function getOrigin(url: string): string {
  const [, scheme = "", host = ""] = SCHEME_AND_HOST.exec(url) ?? [];
  return (scheme + host).toLowerCase();
}

/**
 * Resolves and normalizes a URL. One that starts with a host gets `https://`, or `http://` for
 * loopback. A relative one is resolved against the page.
 */
export function resolveURL(url: string): string {
  try {
    if (isAbsolute(url)) return normalizeURL(url);
    if (LOOPBACK.test(url)) return normalizeURL(`http://${url}`);
    if (HOST.test(url)) return normalizeURL(`https://${url}`);
    if (RELATIVE.test(url)) return resolveAgainstPage(url);
  } catch {
    // Discard the runtime's error, which would include the query string and the credentials.
  }
  // In an unparseable URL there is no telling where the credentials end, so hide all of it.
  return throwInvalidURL(url.includes("@") ? "...@..." : url, "it cannot be parsed");
}

/**
 * Normalizes a URL with `new URL()`, without the trailing slash that React Native adds to a path.
 */
export function normalizeURL(url: string): string {
  const { href } = new URL(url);
  return href === `${url}/` && !ENDS_IN_HOST.test(url) ? url : href;
}

export function throwInvalidURL(url: string, state: string): never {
  const redacted = redactURL(url);
  throw createDetachedError({ action: `Invalid URL "${redacted}"`, state, url: redacted });
}

/**
 * Resolves a relative URL as `fetch` does: against `<base href>` in a document, or `location` in a
 * worker.
 */
function resolveAgainstPage(url: string): string {
  // Deno's own types have no `document`.
  const { document } = globalThis as { document?: { baseURI: string } };
  const page = [document?.baseURI, globalThis.location?.href]
    .find((base) => base && base !== "about:blank");
  return page ? new URL(url, page).href : url;
}
