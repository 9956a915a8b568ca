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
 * A fetcher whose `arg` is the first of the arguments `Remaining`. With none left, `trigger()` compiles.
 * @internal
 */
export type MutationFetcher<Remaining, R> = Remaining extends readonly [] ? () => R
  : Remaining extends readonly unknown[] ? (
      key: unknown,
      options: { readonly arg: Remaining[0] | ([] extends Remaining ? undefined : never) },
    ) => R
  : never;

/** `router.mutation` for the method `M`. */
export interface MutationCall<T, M extends string, RN extends string> {
  /** The key and the fetcher for calls that start with `leading`, and that `trigger` completes. */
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

/** What {@linkcode mutation} adds to a router. */
export type MutationAdapter<T, RN extends string> =
  & Typed<T, MutationKind>
  & { readonly [M in keyof T & string]: MutationCall<T, M, RN> };

/** @internal */
export interface MutationKind extends AdapterKind {
  readonly value: MutationAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a route as `[key, fetcher]` for `useSWRMutation`. What `trigger` carries
 * becomes the route's next argument.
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
/** For any router, which then fits the value to its own routes. */
export function mutation(adapter: RouterAdapter): MutationAdapter<unknown, string>;
export function mutation(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => [
    createKey(route.id, args, true),
    (_key?: unknown, options?: { arg?: unknown }): unknown =>
      route.invoke(options?.arg === undefined ? args : [...args, options.arg]),
  ]);
}
