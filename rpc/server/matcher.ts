import { BATCH_NAME } from "../wire/batch.ts";
import { truncate } from "../wire/truncate.ts";
import { isSafeName } from "../wire/names.ts";
import type { EndpointMetadata, EndpointRoute } from "../endpoint/route.ts";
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
  if (!/^(\/[^?#]*)?$/.test(prefix)) {
    throw new TypeError(`Cannot serve under "${prefix}": give a path such as "/rpc"`);
  }
  // Percent-encode the prefix as it is in `request.url`.
  const base = new URL(`http://localhost${prefix}`).pathname.replace(/\/+$/, "");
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
    const { routerName } = router;
    const throwInvalidRouter = (problem: string): never => {
      throw new TypeError(`Cannot serve the router "${routerName}": ${problem}`);
    };
    if (typeof router.served !== "function") throwInvalidRouter("it lacks adapters: { served }");
    if (!isSafeName(routerName)) throwInvalidRouter(`its name ${UNSAFE_NAME}`);
    if (names.has(routerName)) throwInvalidRouter("another router has that name");
    names.add(routerName);

    const adapter = router.served();
    for (const [method, byName] of Object.entries(adapter.mappedRouter)) {
      const routes: EndpointRoute[] = Object.values(byName);
      if (routes.length === 0) throwInvalidRouter("its routes are open; list endpoints");
      for (const { route, "~endpoint": metadata } of routes) {
        if (method !== metadata?.method) {
          throwInvalidRouter(`"${route}" is not an endpoint under "${metadata?.method ?? "call"}"`);
        }
        if (!isSafeName(route)) throwInvalidRouter(`the name "${route}" ${UNSAFE_NAME}`);
        const path = `${base}/${routerName}/${route}`;
        if (targets.has(path)) {
          throwInvalidRouter(`"${route}" serves two methods, which would share a path`);
        }
        targets.set(path, { ...metadata!, ...resolveLimits(metadata!, maxBytes), adapter, route });
      }
    }
  }
  return targets;
}

/** A limit raised for files does not apply to the JSON, which is parsed before the guards run. */
function resolveLimits(
  { files, maxBytes: endpointLimit }: EndpointMetadata,
  handlerLimit: number,
): Pick<Target, "maxBytes" | "maxJSONBytes"> {
  const maxBytes = endpointLimit ?? handlerLimit;
  return { maxBytes, maxJSONBytes: files ? Math.min(maxBytes, handlerLimit) : maxBytes };
}

const UNSAFE_NAME = "is unsafe in a URL; use letters, digits and _ - . ~ $";

/** Returns a URL's path without decoding or normalizing it. */
function getRawPath(url: string): string {
  return /^[^/]*\/\/[^/?#]*([^?#]*)/.exec(url)?.[1] ?? "";
}
