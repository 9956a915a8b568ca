import { BATCH_NAME } from "../wire/batch.ts";
import { excerpt } from "../wire/excerpt.ts";
import { isSafeName } from "../wire/names.ts";
import type { EndpointMetadata, EndpointRoute } from "../endpoint/route.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { HTTPException } from "./common/http_exception.ts";
import type { ServedRouter } from "../endpoint/served.ts";

/** Gives what is served at a request's URL, or the 404. */
export type Find = (url: string) => Target | BatchTarget | HTTPException;

/** What is served, where, and within which limits. */
export interface Layout {
  readonly prefix: string;
  readonly routers: readonly ServedRouter[];
  readonly trailingSlash: boolean;
  readonly maxBytes: number;
  /** 0 for no batches. */
  readonly maxBatch: number;
}

/** Makes the function that looks a path up, exactly. It throws for whatever cannot be served. */
export function finder({ prefix, routers, trailingSlash, maxBytes, maxBatch }: Layout): Find {
  if (!/^(\/[^?#]*)?$/.test(prefix)) {
    throw new TypeError(`Cannot serve under "${prefix}": give a path such as "/rpc"`);
  }
  // As it stands in a request's URL.
  const base = new URL(`http://localhost${prefix}`).pathname.replace(/\/+$/, "");
  const endpoints = targetsByPath(base, routers, maxBytes);
  const targets = new Map<string, Target | BatchTarget>(endpoints);
  const batchPath = `${base}/${BATCH_NAME}`;
  if (maxBatch > 0) {
    const find = (path: string): Target | HTTPException =>
      endpoints.get(`${base}/${path}`) ?? notFound(`${base}/${path}`);
    targets.set(batchPath, { method: "batch", maxBytes, maxBatch, find });
  }

  return (url) => {
    const path = pathOf(url);
    const target = targets.get(path);
    if (target) return target;
    const butForSlash = path.endsWith("/") ? targets.get(path.slice(0, -1)) : undefined;
    // Only on request: a host's check on the exact path would not see this one.
    if (butForSlash && trailingSlash) return butForSlash;
    if (butForSlash) {
      return notFound(path, "; to accept its last slash, serve with trailingSlash: true");
    }
    if (path === batchPath) return notFound(path, "; to take batches, serve with maxBatch");
    if (path.startsWith(`${base}/`) && !isUnderMore(path)) return notFound(path);
    return notFound(
      path,
      `; the prefix is "${base}", and must be the whole path before the router's name`,
    );
  };

  /** Whether a path ends in an endpoint's names, with more before them than the prefix. */
  function isUnderMore(path: string): boolean {
    return targets.has(`${base}/${path.split("/").slice(-2).join("/")}`);
  }
}

/** The refusal of a path, with any `advice`. */
export function notFound(path: string, advice = ""): HTTPException {
  return new HTTPException(404, `There is no such route: "${excerpt(path)}"${advice}`);
}

function targetsByPath(
  base: string,
  routers: readonly ServedRouter[],
  maxBytes: number,
): Map<string, Target> {
  const targets = new Map<string, Target>();
  const names = new Set<string>();

  for (const router of routers) {
    const { routerName } = router;
    const refuse = (state: string): never => {
      throw new TypeError(`Cannot serve the router "${routerName}": ${state}`);
    };
    if (typeof router.served !== "function") refuse("it lacks adapters: { served }");
    if (!isSafeName(routerName)) refuse(`its name ${UNSAFE}`);
    if (names.has(routerName)) refuse("another router has that name");
    names.add(routerName);

    const adapter = router.served();
    for (const [method, byName] of Object.entries(adapter.mappedRouter)) {
      const routes: EndpointRoute[] = Object.values(byName);
      if (routes.length === 0) refuse("its routes are open; list endpoints");
      for (const { route, "~endpoint": facts } of routes) {
        if (method !== facts?.method) {
          refuse(`"${route}" is not an endpoint under "${facts?.method ?? "call"}"`);
        }
        if (!isSafeName(route)) refuse(`the name "${route}" ${UNSAFE}`);
        const path = `${base}/${routerName}/${route}`;
        if (targets.has(path)) refuse(`"${route}" serves two methods, which would share a path`);
        targets.set(path, { ...facts!, ...limitsOf(facts!, maxBytes), adapter, route });
      }
    }
  }
  return targets;
}

/** A limit that is raised for files is not raised for JSON, which is read before the guards. */
function limitsOf(
  { files, maxBytes: own }: EndpointMetadata,
  ofHandler: number,
): Pick<Target, "maxBytes" | "maxJSONBytes"> {
  const maxBytes = own ?? ofHandler;
  return { maxBytes, maxJSONBytes: files ? Math.min(maxBytes, ofHandler) : maxBytes };
}

const UNSAFE = "is unsafe in a URL; use letters, digits and _ - . ~ $";

/** The path of a request's URL, neither decoded nor tidied. */
function pathOf(url: string): string {
  return /^[^/]*\/\/[^/?#]*([^?#]*)/.exec(url)?.[1] ?? "";
}
