import { isKeyOf, type RouterAdapter } from "@hulla/api/adapter";

/** A filter for `invalidateQueries` and its kin. */
export interface QueryFilter {
  /** Whether a query is one of the router's. */
  predicate: (query: { readonly queryKey: unknown }) => boolean;
}

/**
 * An adapter that gives a filter for every query of this router, and of no other.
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
/** For any router. The signature above spares the compiler a pass over its routes. */
export function queryFilter(adapter: RouterAdapter): () => QueryFilter;
export function queryFilter(adapter: RouterAdapter): () => QueryFilter {
  return () => ({ predicate: ({ queryKey }) => isKeyOf(adapter, queryKey) });
}
