import { createKey, encodeKey, mapMethods } from "@hulla/api/adapter";
import type { QueryKeyAdapter, RouterAdapter } from "@hulla/api/adapter";

/**
 * Creates the query key for a call, with `null` in place of each `undefined` array item. JSON makes
 * the same replacement in a persisted cache, and TanStack Query's filters distinguish the two
 * values, so a key with `undefined` would not match its restored copy. The key's hash and JSON are
 * unaffected.
 */
export function createQueryKey(
  id: string,
  args: readonly unknown[],
  isLenient?: boolean,
): unknown[] {
  return undefinedToNull(createKey(id, args, isLenient)) as unknown[];
}

/**
 * Replaces `undefined` array items with `null`, at any depth. Returns the same object if it has
 * none.
 */
function undefinedToNull(part: unknown): unknown {
  if (typeof part !== "object" || part === null) return part;
  if (Array.isArray(part)) {
    const items = Array.from(part, (item) => undefinedToNull(item) ?? null);
    return items.every((item, index) => item === part[index]) ? part : items;
  }
  const fields = Object.entries(part).map(([name, value]) =>
    [name, undefinedToNull(value)] as const
  );
  const isUnchanged = fields.every(([name, value]) => value === Reflect.get(part, name));
  return isUnchanged ? part : Object.fromEntries(fields);
}

/**
 * Detects TanStack Query's `skipToken`, which is a symbol with no description. Importing it could
 * load a second copy of TanStack Query, whose token would differ from the app's.
 */
export function isSkipToken(value: unknown): boolean {
  return typeof value === "symbol" && !value.description;
}

/** Appends a marker to a skipped query's key, so that it never shares a real call's cache entry. */
export function toSkippedKey(key: unknown[]): unknown[] {
  return [...key, { $hulla: "skip" }];
}

/**
 * An adapter that returns a route's query key, for filters such as that of `invalidateQueries`.
 * Pass only the first arguments, or none, to match every call that starts with them.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { queryKey } from "@hulla/api-query";
 *
 * const a = api();
 * const math = a.router({ name: "math", routes: [a.procedure("pow", Math.pow)], adapters: { queryKey } });
 * math.queryKey.call("pow", 2); // ["call/math/pow", 2]
 * math.queryKey("pow"); // ["call/math/pow"]
 * ```
 */
export function queryKey<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): QueryKeyAdapter<T, RN, null>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function queryKey(adapter: RouterAdapter): QueryKeyAdapter<unknown, string, null>;
export function queryKey(adapter: RouterAdapter): object {
  const shorthand = (name: string, ...args: unknown[]): unknown =>
    createQueryKey(encodeKey("call", adapter.routerName, adapter.find("call", name).route), args);
  return mapMethods(adapter, ({ id }, args) => createQueryKey(id, args), shorthand);
}
