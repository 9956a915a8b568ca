import type { EndpointRoute } from "../endpoint/route.ts";
import type { ServedRouter } from "../endpoint/served.ts";
import { isSafeName } from "../wire/names.ts";
import type { ServedEndpoint, Target } from "./common/target.ts";

const UNSAFE_NAME = "is unsafe in a URL; use letters, digits and _ - . ~ $";

/** Returns a router's endpoints by name. It throws if the router cannot be served. */
export function listEndpoints(router: ServedRouter): Map<string, ServedEndpoint> {
  if (typeof router.served !== "function") {
    throwInvalidRouter(router, "it lacks adapters: { served }");
  }
  if (!isSafeName(router.routerName)) throwInvalidRouter(router, `its name ${UNSAFE_NAME}`);

  const endpoints = new Map<string, ServedEndpoint>();
  const adapter = router.served();
  for (const [method, byName] of Object.entries(adapter.mappedRouter)) {
    const routes: EndpointRoute[] = Object.values(byName);
    if (routes.length === 0) throwInvalidRouter(router, "its routes are open; list endpoints");
    for (const { route, "~endpoint": metadata } of routes) {
      if (method !== metadata?.method) {
        throwInvalidRouter(
          router,
          `"${route}" is not an endpoint under "${metadata?.method ?? "call"}"`,
        );
      }
      if (!isSafeName(route)) throwInvalidRouter(router, `the name "${route}" ${UNSAFE_NAME}`);
      if (endpoints.has(route)) {
        throwInvalidRouter(router, `"${route}" serves two methods, which would share a path`);
      }
      endpoints.set(route, { ...metadata, adapter, route });
    }
  }
  return endpoints;
}

/** Throws the error for a router that cannot be served. */
export function throwInvalidRouter({ routerName }: ServedRouter, problem: string): never {
  throw new TypeError(`Cannot serve the router "${routerName}": ${problem}`);
}

/** A limit raised for files does not apply to the JSON, which is parsed before the guards run. */
export function withLimits(endpoint: ServedEndpoint, handlerLimit: number): Target {
  const maxBytes = endpoint.maxBytes ?? handlerLimit;
  const maxJSONBytes = endpoint.files ? Math.min(maxBytes, handlerLimit) : maxBytes;
  return { ...endpoint, maxBytes, maxJSONBytes };
}
