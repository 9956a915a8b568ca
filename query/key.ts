import { createKey, encodeKey, mapMethods } from "@hulla/api/adapter";
import type { QueryKeyAdapter, RouterAdapter } from "@hulla/api/adapter";

/**
 * A call's key as TanStack Query needs it. A cache that has been through JSON has `null` for an
 * `undefined` in a list, and filters tell the two apart, so every key has `null` from the start. Its
 * hash and its JSON are the same either way.
 */
export function createQueryKey(
  id: string,
  args: readonly unknown[],
  isLenient?: boolean,
): unknown[] {
  return undefinedToNull(createKey(id, args, isLenient)) as unknown[];
}

/** The part itself, if it has no `undefined` in any list. */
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

/** Importing `skipToken` would bring a second TanStack. It is a symbol with no description. */
export function isSkipToken(value: unknown): boolean {
  return typeof value === "symbol" && !value.description;
}

/** The key of a query that is held back. The mark keeps it from the entry of a real call. */
export function toSkippedKey(key: unknown[]): unknown[] {
  return [...key, { $hulla: "skip" }];
}

/**
 * An adapter that gives a route's key, from any prefix of its arguments, for TanStack Query's filters.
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
/** For any router, which then fits the value to its own routes. */
export function queryKey(adapter: RouterAdapter): QueryKeyAdapter<unknown, string, null>;
export function queryKey(adapter: RouterAdapter): object {
  const shorthand = (name: string, ...args: unknown[]): unknown =>
    createQueryKey(encodeKey("call", adapter.routerName, adapter.find("call", name).route), args);
  return mapMethods(adapter, ({ id }, args) => createQueryKey(id, args), shorthand);
}
