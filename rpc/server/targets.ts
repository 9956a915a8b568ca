import type { RouterAdapter } from "@hulla/api";
import { isSafeName } from "../wire.ts";
import type { EndpointFacts, EndpointRoute } from "./endpoint.ts";
import type { ServedRouter } from "./served.ts";

/** An endpoint that the handler serves. */
export interface Target extends EndpointFacts {
  readonly adapter: RouterAdapter;
  readonly route: string;
}

/** Every endpoint of the routers, by its whole path. It throws for whatever cannot be served. */
export function targetsByPath(
  prefix: string,
  routers: readonly ServedRouter[],
): Map<string, Target> {
  if (!/^(\/[^?#]*)?$/.test(prefix)) {
    throw new TypeError(`Cannot serve under "${prefix}": give a path such as "/rpc"`);
  }
  // As it stands in a request's URL.
  const base = new URL(`http://localhost${prefix}`).pathname.replace(/\/+$/, "");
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
        if (method !== "call" || !facts) refuse(`"${route}" is not an endpoint under "call"`);
        if (!isSafeName(route)) refuse(`the name "${route}" ${UNSAFE}`);
        targets.set(`${base}/${routerName}/${route}`, { ...facts!, adapter, route });
      }
    }
  }
  return targets;
}

const UNSAFE = "is unsafe in a URL; use letters, digits and _ - . ~ $";

/** The path of a request's URL, neither decoded nor tidied. */
export function pathOf(url: string): string {
  return /^[^/]*\/\/[^/?#]*([^?#]*)/.exec(url)?.[1] ?? "";
}
