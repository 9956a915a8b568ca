import { createKey, isKeyOf, keyStartsWith, mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  Filterable,
  PrefixOf,
  RouterAdapter,
  TableOwner,
  Typed,
} from "@hulla/api/adapter";

/** A filter for SWR's `mutate`. It accepts any key, an array or not. */
export type KeyFilter = (key?: unknown) => boolean;

/** `router.keyFilter` for the method `M`. */
export interface KeyFilterCall<T, M extends string> {
  /** A filter for the calls of a route whose arguments start with `prefix`. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...prefix: PrefixOf<Filterable<U[M][N]["args"]>>
  ): KeyFilter;
}

/** What {@linkcode keyFilter} adds to a router. Calling it gives a filter for the whole router. */
export type KeyFilterAdapter<T> =
  & Typed<T, KeyFilterKind>
  & { readonly [M in keyof T & string]: KeyFilterCall<T, M> }
  & ("call" extends keyof T ? unknown : unknown extends T ? unknown : { readonly call: never })
  & (() => KeyFilter);

/** @internal */
export interface KeyFilterKind extends AdapterKind {
  readonly value: KeyFilterAdapter<this["table"]>;
}

/**
 * An adapter that gives filters for SWR's `mutate`, which otherwise matches one exact key.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { keyFilter } from "@hulla/api-swr";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { keyFilter },
 * });
 * math.keyFilter()(["call/math/pow", 2, 3]); // true
 * math.keyFilter.call("pow", 10)(["call/math/pow", 2, 3]); // false
 * ```
 */
export function keyFilter<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): KeyFilterAdapter<T>;
/** For any router, which then fits the value to its own routes. */
export function keyFilter(adapter: RouterAdapter): KeyFilterAdapter<unknown>;
export function keyFilter(adapter: RouterAdapter): object {
  const matchRouter = (): KeyFilter => (key) => isKeyOf(adapter, key);
  // On a router with no procedures, a function's own `call` would give the whole router's filter.
  matchRouter.call = (name: string): unknown => adapter.find("call", name);
  return mapMethods(adapter, (route, args): KeyFilter => {
    const prefix = createKey(route.id, args);
    return (key) => keyStartsWith(key, prefix);
  }, matchRouter);
}
