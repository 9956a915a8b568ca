import { isKeyOf, type RouterAdapter } from "@hulla/api/adapter";

/** A filter for `invalidateQueries`, `removeQueries` and similar `QueryClient` methods. */
export interface QueryFilter {
  /** Returns whether the query's key belongs to one of the router's routes. */
  predicate: (query: { readonly queryKey: unknown }) => boolean;
}

/**
 * An adapter that returns a filter matching all of this router's queries, and no others.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { queryFilter } from "@hulla/api-query";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { queryFilter },
 * });
 * math.queryFilter().predicate({ queryKey: ["call/math/pow", 2, 3] }); // true
 * ```
 */
export function queryFilter<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): () => QueryFilter;
/**
 * The overload for any router. The generic one above saves the compiler a pass over the router's
 * routes.
 */
export function queryFilter(adapter: RouterAdapter): () => QueryFilter;
export function queryFilter(adapter: RouterAdapter): () => QueryFilter {
  return () => ({ predicate: ({ queryKey }) => isKeyOf(adapter, queryKey) });
}
