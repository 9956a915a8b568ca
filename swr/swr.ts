import { createKey, mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  RouteKey,
  RouterAdapter,
  SkippableOf,
  TableOwner,
  Typed,
} from "@hulla/api/adapter";

/** In place of a route's arguments, makes the key `null`, so that SWR fetches nothing. */
export const skip: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-swr/skip");

/**
 * What `swr` takes and gives for a route with the arguments `A` and the result `R`. A subscription's
 * last two arguments come from SWR.
 * @internal
 */
export type SWRSignature<A, R> = [R, A] extends
  [() => unknown, readonly [...infer Own, unknown, infer Options extends { next: unknown }]]
  ? { args: Own; fetcher: (key: unknown, options: Options) => R }
  : { args: A; fetcher: () => R };

/** `router.swr` for the method `M`. */
export interface SWRCall<T, M extends string, RN extends string> {
  /** The key and the fetcher for a call. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]
  ): [
    key: RouteKey<M, RN, N>,
    fetcher: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["fetcher"],
  ];
  /** The key and the fetcher for a call that {@linkcode skip} may hold back. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: SkippableOf<SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"], typeof skip>
  ): [
    key: RouteKey<M, RN, N> | null,
    fetcher: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["fetcher"],
  ];
}

/** What {@linkcode swr} adds to a router. */
export type SWRAdapter<T, RN extends string> =
  & Typed<T, SWRKind>
  & { readonly [M in keyof T & string]: SWRCall<T, M, RN> };

/** @internal */
export interface SWRKind extends AdapterKind {
  readonly value: SWRAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a call as `[key, fetcher]`, for `useSWR`, `preload` and `useSWRSubscription`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { swr } from "@hulla/api-swr";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { swr },
 * });
 * const [key, fetcher] = math.swr.call("pow", 2, 3);
 * key; // ["call/math/pow", 2, 3]
 * fetcher(); // 8
 * ```
 */
export function swr<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): SWRAdapter<T, RN>;
export function swr(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => [
    args.includes(skip) ? null : createKey(route.id, args),
    // Only `useSWRSubscription` passes `next`.
    (key?: unknown, options?: { next?: unknown }): unknown =>
      route.invoke(options?.next ? [...args, key, options] : args),
  ]);
}
