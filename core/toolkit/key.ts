import {
  createMarker,
  isRecord,
  type KeyPart,
  type Scalar,
  toCanonicalJSON,
  toKeyPart,
} from "./key_part.ts";
import { isPartial } from "./partial.ts";
import type { Args } from "../route.ts";
import type { RouterAdapter } from "../router_adapter.ts";

/**
 * A route's cache key: its id, then its arguments `A` in a form that caches can hash. `Blank` is
 * the type that may replace an `undefined` argument other than the last.
 */
export type RouteKey<
  Method extends string = string,
  RouterName extends string = string,
  Route extends string = string,
  A extends Args = [],
  Blank = never,
> = readonly [`${Method}/${RouterName}/${Route}`, ...KeyParts<A, Blank>, ...unknown[]];

/** @internal */
export type KeyParts<A extends Args, Blank> = A[number] extends Scalar ? A
  : [] extends A ? OptionalKeyParts<A, Blank>
  : { [I in keyof A]: KeyPart<A[I]> | (undefined extends A[I] ? UnlessLast<A, I, Blank> : never) };

/**
 * `[] | [object]` is what a url template with optional values takes. Its key is typed with the values,
 * so that `key[1]` can be read. This is apart from {@linkcode KeyParts} so that other routes skip the test.
 * @internal
 */
export type OptionalKeyParts<A extends Args, Blank> = [A] extends [[] | [object]]
  ? [KeyPart<Exclude<A, []>[0]>]
  : { [I in keyof A]: KeyPart<A[I]> | (undefined extends A[I] ? UnlessLast<A, I, Blank> : never) };

/** @internal */
export type UnlessLast<A, I, Blank> = A extends readonly [unknown?, ...infer Rest]
  ? I extends keyof Rest ? Blank : never
  : never;

/**
 * Returns a route's id, which is the first element of its cache keys.
 *
 * @example
 * ```ts
 * import { encodeKey } from "@hulla/api/adapter";
 *
 * encodeKey("get", "orders", "byId"); // "get/orders/byId"
 * ```
 */
export function encodeKey<Method extends string, RouterName extends string, Route extends string>(
  method: Method,
  routerName: RouterName,
  route: Route,
): `${Method}/${RouterName}/${Route}` {
  return `${method}/${routerName}/${route}`;
}

/**
 * Creates a call's cache key from the route's id (see {@linkcode encodeKey}) and the arguments.
 * Pass `lenient` to accept unhashable arguments, as for a mutation key, under which nothing is
 * cached.
 *
 * @example
 * ```ts
 * import { createKey } from "@hulla/api/adapter";
 *
 * createKey("get/orders/byId", [7n, undefined]); // ["get/orders/byId", { $hulla: "BigInt(7)" }]
 * ```
 *
 * @throws {TypeError} If an argument contains an unhashable value, such as a function or a `Blob`,
 * unless `lenient` is set.
 */
export function createKey<Id extends string>(
  id: Id,
  args: Args,
  lenient = false,
): readonly [Id, ...unknown[]] {
  const throwUnhashable = (kind: string): never => {
    throw new TypeError(
      `Cannot make a key for "${id}": a cache cannot tell one ${kind} from another`,
    );
  };
  const toPart = (arg: unknown): unknown => {
    try {
      return toKeyPart(arg, throwUnhashable);
    } catch (error) {
      // Replace the whole argument: continuing past a cycle would visit every path through it.
      if (lenient) return createMarker("opaque");
      throw error;
    }
  };
  const key = [id, ...args.map(toPart)];
  while (key.at(-1) === undefined) key.pop();
  return key as [Id];
}

/**
 * Whether `key`, which may be any value, is an array that starts with the elements of `prefix`. A
 * `partial` in the prefix matches any object that has its fields.
 *
 * @example
 * ```ts
 * import { keyStartsWith } from "@hulla/api/adapter";
 *
 * keyStartsWith(["get/orders/list", { open: true }, 2], ["get/orders/list", { open: true }]); // true
 * ```
 */
export function keyStartsWith(key: unknown, prefix: Args): boolean {
  // Compare the id first, because an unrelated key may contain anything, even a cycle.
  if (!Array.isArray(key) || key[0] !== prefix[0]) return false;
  const start = toKeyPart(key.slice(0, prefix.length), createMarker);
  return matches(start, toKeyPart(prefix, createMarker), false);
}

/**
 * Whether a key part matches a filter part. Inside a `partial`, the key may have extra fields and
 * extra array items, as in TanStack Query.
 */
function matches(part: unknown, filter: unknown, isInPartial: boolean): boolean {
  const isLoose = isInPartial || isPartial(filter);
  if (Array.isArray(part) && Array.isArray(filter)) {
    const hasLength = isLoose ? part.length >= filter.length : part.length === filter.length;
    // JSON turns an `undefined` array item into `null`.
    return hasLength &&
      filter.every((item, index) => matches(part[index] ?? null, item ?? null, isLoose));
  }
  if (isRecord(part) && isRecord(filter)) {
    const names = Object.keys(isLoose ? filter : { ...part, ...filter });
    return names.every((name) => matches(part[name], filter[name], isLoose));
  }
  return toCanonicalJSON(part) === toCanonicalJSON(filter);
}

/**
 * Whether `key`, which may be any value, is a key of one of this router's routes.
 *
 * @example
 * ```ts
 * import { api, type RouterAdapter } from "@hulla/api";
 * import { isKeyOf } from "@hulla/api/adapter";
 *
 * const a = api();
 * const owns = (adapter: RouterAdapter) => (key: unknown) => isKeyOf(adapter, key);
 * const clock = a.router({ name: "clock", routes: [a.procedure("now", Date.now)], adapters: { owns } });
 * clock.owns(["call/clock/now"]); // true
 * ```
 */
export function isKeyOf(adapter: RouterAdapter, key: unknown): boolean {
  if (!Array.isArray(key) || typeof key[0] !== "string") return false;
  const id = key[0];
  // Look the route up: by prefix alone, a router named "orders/archive" would match "orders".
  return adapter.methods.some((method) => {
    const prefix = encodeKey(method, adapter.routerName, "");
    return id.startsWith(prefix) && hasRoute(adapter, method, id.slice(prefix.length));
  });
}

/** Uses `find`, because open routes are not listed in `mappedRouter`. */
function hasRoute(adapter: RouterAdapter, method: string, name: string): boolean {
  try {
    adapter.find(method, name);
    return true;
  } catch {
    return false;
  }
}
