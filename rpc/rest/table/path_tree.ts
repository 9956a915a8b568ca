// Matches a path in time that depends on its length, not on the number of routes.
import type { RouteKey } from "./key.ts";

/** A route, as far as the tree needs it. */
export interface Keyed extends Pick<RouteKey, "method" | "segments"> {
  readonly key: string;
}

/** One segment of the routes' paths. */
export interface PathNode<Route> {
  readonly fixed: Map<string, PathNode<Route>>;
  parameter?: PathNode<Route>;
  /** The routes whose path ends here, by method. */
  readonly routes: Map<string, Route>;
}

function createNode<Route>(): PathNode<Route> {
  return { fixed: new Map(), routes: new Map() };
}

/** Builds the tree, and throws if two routes conflict. */
export function createPathTree<Route extends Keyed>(routes: readonly Route[]): PathNode<Route> {
  const root = createNode<Route>();
  for (const route of routes) {
    const node = route.segments.reduce(getOrAddChild, root);
    for (const other of node.routes.values()) {
      const problem = other.method === route.method
        ? "they have the same method and path"
        : other.segments.join("/") !== route.segments.join("/") && "one path has two sets of names";
      if (problem) {
        throw new TypeError(`Cannot route "${route.key}" beside "${other.key}": ${problem}`);
      }
    }
    node.routes.set(route.method, route);
  }
  return root;
}

function getOrAddChild<Route>(node: PathNode<Route>, segment: string): PathNode<Route> {
  if (segment.startsWith(":")) return node.parameter ??= createNode();
  if (!node.fixed.has(segment)) node.fixed.set(segment, createNode());
  return node.fixed.get(segment)!;
}

/**
 * Returns the routes at a path, by method. A fixed segment wins over a parameter. `raw` is the path's
 * segments as they were sent, and `decoded` the same after percent-decoding.
 */
export function findRoutes<Route>(
  node: PathNode<Route>,
  raw: readonly string[],
  decoded: readonly string[],
  depth = 0,
): Map<string, Route> | undefined {
  if (depth === raw.length) return node.routes.size > 0 ? node.routes : undefined;
  const fixed = node.fixed.get(decoded[depth]!);
  // `/users/%6De` must not reach `/users/me`, nor pass "me" to `/users/:id`: either would bypass a host's
  // rule for `/users/me`.
  if (raw[depth] === "" || (fixed && raw[depth] !== decoded[depth])) return undefined;
  return (fixed && findRoutes(fixed, raw, decoded, depth + 1)) ??
    (node.parameter && findRoutes(node.parameter, raw, decoded, depth + 1));
}
