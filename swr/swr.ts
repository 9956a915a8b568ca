import type { Args } from "@hulla/api";
import { createKey, keyStartsWith, mapMethods } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  KnownName,
  Noting,
  RouteKey,
  RouterAdapter,
  SkippableOf,
  TableOwner,
  Typed,
  UnlessStream,
  Unmatched,
} from "@hulla/api/adapter";

/**
 * Pass `skip` as any of a route's arguments for conditional fetching. The key becomes `null`, so
 * SWR does not fetch.
 */
export const skip: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-swr/skip");

/**
 * The arguments that `router.swr` accepts and the fetcher that it returns, for a route with the
 * parameters `A` and the result `R`. For a subscription route, SWR supplies the last two arguments,
 * `key` and `{ next }`.
 * @internal
 */
export type SWRSignature<A, R> = [R, A] extends
  [() => unknown, readonly [...infer RouteArgs, unknown, infer Options extends { next: unknown }]]
  ? { args: RouteArgs; fetcher: (key: unknown, options: Options) => R }
  : { args: A; fetcher: () => R };

/**
 * The parameters of the `skip` overload: `A`, with `skip` allowed in any position. `Given` captures
 * the actual arguments, so that a call without `skip` does not match this overload.
 * @internal
 */
export type ArgsWithSkip<Given extends Args, A> = Noting<
  Given,
  unknown extends A ? Unmatched<Given, A>
    : typeof skip extends Given[number] ? SkippableOf<A, typeof skip>
    : Unmatched<Given, A>
>;

/**
 * The type of `router.swr[M]`, such as `orders.swr.get`. `T` is the router's route table, and `RN`
 * is its name.
 */
export interface SWRCall<T, M extends string, RN extends string> {
  /** Returns `[key, fetcher]` for `useSWR`, to call the route with these arguments. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]
  ): [
    key: RouteKey<M, RN, N, SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]>,
    fetcher: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["fetcher"],
  ];
  /** Returns `[key, fetcher]`. Passing {@linkcode skip} as any argument makes the key `null`. */
  <N extends string, U extends AnyTable = T & object, Given extends Args = [typeof skip]>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args:
      | ArgsWithSkip<Given, SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]>
      | U[M][N]["otherArgs" & keyof U[M][N]]
  ): [
    key:
      | RouteKey<M, RN, N, SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]>
      | null,
    fetcher: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["fetcher"],
  ];
}

/**
 * The type of `router.swr`, which the {@linkcode swr} adapter adds. It has one function per method,
 * such as `get` or `call`.
 */
export type SWRAdapter<T, RN extends string> =
  & Typed<T, SWRKind>
  & {
    readonly [M in keyof T & string]: UnlessStream<
      T & object,
      M,
      SWRCall<T, M, RN>,
      "This would cache an iterator: use subscription"
    >;
  };

/**
 * Type-level only: does not exist at run time. Lets a router compute `SWRAdapter` for its own
 * routes.
 * @internal
 */
export interface SWRKind extends AdapterKind {
  readonly value: SWRAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a route and its arguments into `[key, fetcher]`, for `useSWR`, `preload`
 * and `useSWRSubscription`.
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
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function swr(adapter: RouterAdapter): SWRAdapter<unknown, string>;
export function swr(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => {
    const callRoute: Fetcher = (passedKey, options) => {
      const isSubscription = options?.next !== undefined;
      return route.invoke(isSubscription ? [...args, passedKey, options] : args);
    };
    const key = args.includes(skip) ? null : createKey(route.id, args);
    if (key) Object.defineProperty(key, KEY_FETCHER, { value: callRoute });

    // When the key changes quickly, SWR calls the new fetcher with the old key, and caches the
    // result under the old key. So use the fetcher stored on the key that SWR passes. If the keys
    // are equal, prefer this fetcher, because its router context is newer.
    const fetcher: Fetcher = (passedKey, options) => {
      const isSameKey = key && passedKey?.length === key.length && keyStartsWith(passedKey, key);
      const fetchForKey = isSameKey ? callRoute : passedKey?.[KEY_FETCHER] ?? callRoute;
      return fetchForKey(passedKey, options);
    };
    return [key, fetcher];
  });
}

/**
 * The property in which a key stores its own fetcher. As a symbol, it is not hashed or serialized.
 */
const KEY_FETCHER: unique symbol = /* @__PURE__ */ Symbol();

type Fetcher = (
  key?: unknown[] & { [KEY_FETCHER]?: Fetcher },
  options?: { next?: unknown },
) => unknown;
