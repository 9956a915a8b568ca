// An address is a whole URL, or a relative one where there is no page to resolve it against. It is
// text, since React Native's `URL` changes a path and misreads a host.
import { fault } from "../errors/fault.ts";
import { withoutSecrets } from "../errors/request_summary.ts";

const LOOPBACK = /^(([\w-]+\.)*localhost|127(\.\d+){3}|\[::1])(:\d+)?([/?#]|$)/i;
// A first segment with a dot inside it or a port after it, or an IPv6 address.
const HOST = /^(([\p{L}\d_-]+(\.[\p{L}\d_-]+)+|\[[\da-f:]+\])(:\d+)?|[\w-]+:\d+)([/?#]|$)/iu;
const RELATIVE = /^(\.{0,2}|[\w-]+)([/?#]|$)/;
const SCHEME_AND_HOST = /^([a-z][\w+.-]*:\/\/)(?:[^/\\?#]*@)?([^/\\?#]*)/i;
const ENDS_IN_HOST = /\/\/[^/]*$/;

/** Whether a url starts with a scheme and a host. */
export function hasOrigin(url: string): boolean {
  return SCHEME_AND_HOST.test(url);
}

/** Whether a url needs no base. */
export function isAbsolute(url: string): boolean {
  return hasOrigin(url) || url.startsWith("data:") || url.startsWith("blob:");
}

/** An address's scheme and host; unlike `URL`'s `origin`, for a custom scheme too. */
export function originOf(address: string): string {
  const [, scheme = "", host = ""] = SCHEME_AND_HOST.exec(address) ?? [];
  return (scheme + host).toLowerCase();
}

/** The address that a url stands for. One that starts with a host gets a scheme. */
export function toAddress(url: string): string {
  try {
    if (isAbsolute(url)) return normalised(url);
    if (LOOPBACK.test(url)) return normalised(`http://${url}`);
    if (HOST.test(url)) return normalised(`https://${url}`);
    if (RELATIVE.test(url)) return onThePage(url);
  } catch {
    // The platform's own error would repeat the query and the credentials.
  }
  // Where the credentials end is anybody's guess, so none of such a url is shown.
  return refuseURL(url.includes("@") ? "...@..." : url, "it cannot be parsed");
}

/** The url as the platform writes it, less the slash that React Native adds to a path. */
export function normalised(url: string): string {
  const { href } = new URL(url);
  return href === `${url}/` && !ENDS_IN_HOST.test(url) ? url : href;
}

export function refuseURL(url: string, state: string): never {
  const shown = withoutSecrets(url);
  throw fault({ action: `Invalid URL "${shown}"`, state, url: shown });
}

/** Resolves as `fetch` does: against `<base href>` in a document, and the location in a worker. */
function onThePage(url: string): string {
  // Deno's own types have no `document`.
  const { document } = globalThis as { document?: { baseURI: string } };
  const page = [document?.baseURI, globalThis.location?.href]
    .find((base) => base && base !== "about:blank");
  return page ? new URL(url, page).href : url;
}
