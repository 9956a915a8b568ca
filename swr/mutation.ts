import { createKey, mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  FirstOf,
  IfLeading,
  KnownName,
  LeadingOf,
  Noting,
  RemainingOf,
  RouteKey,
  RouterAdapter,
  TableOwner,
  Typed,
} from "@hulla/api/adapter";

/**
 * A `useSWRMutation` fetcher whose `arg` is the first of the route's `Remaining` parameters. If
 * none remain it has no parameters, so that `trigger()` compiles.
 * @internal
 */
export type MutationFetcher<Remaining, R> = Remaining extends readonly [] ? () => R
  : Remaining extends readonly unknown[] ? (
      key: unknown,
      options: { readonly arg: Remaining[0] | ([] extends Remaining ? undefined : never) },
    ) => R
  : never;

/**
 * The type of `router.mutation[M]`, such as `orders.mutation.post`. `T` is the router's route
 * table, and `RN` is its name.
 */
export interface MutationCall<T, M extends string, RN extends string> {
  /**
   * Returns `[key, fetcher]` for `useSWRMutation`. `leading` are the route's first arguments, and
   * the value passed to `trigger` is the next one.
   */
  <
    N extends string,
    Given extends LeadingOf<U[M][N]["args"]> & unknown[],
    U extends AnyTable = T & object,
    Passed extends readonly unknown[] = Given,
  >(
    this: TableOwner<U>,
    route: IfLeading<Passed, U[M][N]["args"], KnownName<N, keyof U[M]>>,
    ...leading: Noting<Passed, FirstOf<U[M][N]["args"], Given>>
  ): [
    key: RouteKey<M, RN, N>,
    fetcher: MutationFetcher<RemainingOf<U[M][N]["args"], Given>, U[M][N]["result"]>,
  ];
}

/**
 * The type of `router.mutation`, which the {@linkcode mutation} adapter adds. It has one function
 * per method, such as `get` or `call`.
 */
export type MutationAdapter<T, RN extends string> =
  & Typed<T, MutationKind>
  & { readonly [M in keyof T & string]: MutationCall<T, M, RN> };

/**
 * Type-level only: does not exist at run time. Lets a router compute `MutationAdapter` for its own
 * routes.
 * @internal
 */
export interface MutationKind extends AdapterKind {
  readonly value: MutationAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a route into `[key, fetcher]` for `useSWRMutation`. The value passed to
 * `trigger` becomes the route's next argument.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { mutation } from "@hulla/api-swr";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { mutation },
 * });
 * const [key, fetcher] = math.mutation.call("pow", 2);
 * fetcher(key, { arg: 3 }); // 8
 * ```
 */
export function mutation<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): MutationAdapter<T, RN>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function mutation(adapter: RouterAdapter): MutationAdapter<unknown, string>;
export function mutation(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => [
    createKey(route.id, args, true),
    (_key?: unknown, options?: { arg?: unknown }): unknown =>
      route.invoke(options?.arg === undefined ? args : [...args, options.arg]),
  ]);
}
