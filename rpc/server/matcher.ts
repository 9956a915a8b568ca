import { BATCH_NAME } from "../wire/batch.ts";
import { truncate } from "../wire/truncate.ts";
import { listEndpoints, throwInvalidRouter, withLimits } from "./list_endpoints.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { HTTPException } from "./common/http_exception.ts";
import type { ServedRouter } from "../endpoint/served.ts";

/** Returns the endpoint or batch target at a request's URL, or a 404. */
export type Matcher = (url: string) => Target | BatchTarget | HTTPException;

/** The options of `serve` that determine its paths and size limits. */
export interface MatcherOptions {
  readonly prefix: string;
  readonly routers: readonly ServedRouter[];
  readonly trailingSlash: boolean;
  readonly maxBytes: number;
  /** 0 turns batching off. */
  readonly maxBatch: number;
}

/** Creates a matcher for exact paths. It throws if the prefix or a router cannot be served. */
export function createMatcher(
  { prefix, routers, trailingSlash, maxBytes, maxBatch }: MatcherOptions,
): Matcher {
  const base = normalizePrefix(prefix);
  const endpoints = indexEndpoints(base, routers, maxBytes);
  const targets = new Map<string, Target | BatchTarget>(endpoints);
  const batchPath = `${base}/${BATCH_NAME}`;
  if (maxBatch > 0) {
    const find = (path: string): Target | HTTPException =>
      endpoints.get(`${base}/${path}`) ?? notFoundError(`${base}/${path}`);
    targets.set(batchPath, { method: "batch", maxBytes, maxBatch, find });
  }

  return (url) => {
    const path = getRawPath(url);
    const target = targets.get(path);
    if (target) return target;
    const withoutSlash = path.endsWith("/") ? targets.get(path.slice(0, -1)) : undefined;
    // Opt-in, because the extra slash would bypass middleware that checks the exact path.
    if (withoutSlash && trailingSlash) return withoutSlash;
    if (withoutSlash) {
      return notFoundError(path, "; to accept its last slash, serve with trailingSlash: true");
    }
    if (path === batchPath) return notFoundError(path, "; to take batches, serve with maxBatch");
    if (path.startsWith(`${base}/`) && !hasLongerPrefix(path)) return notFoundError(path);
    return notFoundError(
      path,
      `; the prefix is "${base}", and must be the whole path before the router's name`,
    );
  };

  /** Whether a path ends in a known `{router}/{route}`, but has extra segments before it. */
  function hasLongerPrefix(path: string): boolean {
    return targets.has(`${base}/${path.split("/").slice(-2).join("/")}`);
  }
}

/** Returns the prefix as it starts a request's path, with no trailing slash. It throws if invalid. */
export function normalizePrefix(prefix: string): string {
  if (!/^(\/[^?#]*)?$/.test(prefix)) {
    throw new TypeError(`Cannot serve under "${prefix}": give a path such as "/rpc"`);
  }
  // Percent-encode the prefix as it is in `request.url`.
  return new URL(`http://localhost${prefix}`).pathname.replace(/\/+$/, "");
}

/** Creates the 404 for a path. `hint` is appended to the message. */
export function notFoundError(path: string, hint = ""): HTTPException {
  return new HTTPException(404, `There is no such route: "${truncate(path)}"${hint}`);
}

function indexEndpoints(
  base: string,
  routers: readonly ServedRouter[],
  maxBytes: number,
): Map<string, Target> {
  const targets = new Map<string, Target>();
  const names = new Set<string>();
  for (const router of routers) {
    if (names.has(router.routerName)) throwInvalidRouter(router, "another router has that name");
    names.add(router.routerName);
    for (const [route, endpoint] of listEndpoints(router)) {
      targets.set(`${base}/${router.routerName}/${route}`, withLimits(endpoint, maxBytes));
    }
  }
  return targets;
}

/** Returns a URL's path without decoding or normalizing it. */
export function getRawPath(url: string): string {
  return /^[^/]*\/\/[^/?#]*([^?#]*)/.exec(url)?.[1] ?? "";
}
