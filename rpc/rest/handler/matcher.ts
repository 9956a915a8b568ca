import { HTTPException } from "../../server/common/http_exception.ts";
import { getRawPath, notFoundError } from "../../server/matcher.ts";
import { createPathTree, findRoutes } from "../table/path_tree.ts";
import type { Page } from "./pages.ts";
import type { ServedOperation } from "./problem.ts";
import { percentDecode } from "./read_pairs.ts";

/** The route that a request's method and path chose. */
export interface RestMatch {
  readonly route: ServedOperation | Page;
  /** The decoded value of each path parameter, in order. */
  readonly pathValues: readonly string[];
}

/** Creates the function that returns a request's route, or else a 400, a 404 or a 405. */
export function createRestMatcher(
  base: string,
  routes: readonly (ServedOperation | Page)[],
  trailingSlash: boolean,
): (request: Request) => RestMatch | HTTPException {
  const tree = createPathTree(routes);

  function match({ url, method }: Request): RestMatch | HTTPException {
    const path = getRawPath(url);
    if (path !== base && !path.startsWith(`${base}/`)) {
      return notFoundError(
        path,
        `; the prefix is "${base}", and must be the whole path before the routes`,
      );
    }
    const rest = path.slice(base.length + 1);
    const raw = rest === "" ? [] : rest.split("/");
    // Opt-in, because the extra slash would bypass middleware that checks the exact path.
    if (trailingSlash && raw.length > 1 && raw.at(-1) === "") raw.pop();
    const decoded = rest.includes("%") ? raw.map((segment) => percentDecode(segment, "path")) : raw;

    const byMethod = findRoutes(tree, raw, decoded);
    if (!byMethod) return notFoundError(path);
    const route = byMethod.get(method === "HEAD" ? "GET" : method);
    if (!route || (method === "HEAD" && isStream(route))) {
      return methodNotAllowedError([...byMethod.values()]);
    }
    return {
      route,
      pathValues: decoded.filter((_, index) => route.segments[index]!.startsWith(":")),
    };
  }

  return (request) => {
    try {
      return match(request);
    } catch (error) {
      if (error instanceof HTTPException) return error;
      throw error;
    }
  };
}

/** Whether a route's endpoint is a stream. */
export function isStream(route: ServedOperation | Page): boolean {
  return "target" in route && route.target.method === "stream";
}

function methodNotAllowedError(routes: (ServedOperation | Page)[]): HTTPException {
  const allowed = routes.flatMap((route) =>
    route.method === "GET" && !isStream(route) ? ["GET", "HEAD"] : [route.method]
  );
  return new HTTPException(405, `The method must be ${allowed.join(" or ")}`, {
    allow: allowed.join(", "),
  });
}
