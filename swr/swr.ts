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

/** In place of a route's arguments, makes the key `null`, so that SWR fetches nothing. */
export const skip: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api-swr/skip");

/**
 * What `swr` takes and gives for a route with the arguments `A` and the result `R`. A subscription's
 * last two arguments come from SWR.
 * @internal
 */
export type SWRSignature<A, R> = [R, A] extends
  [() => unknown, readonly [...infer RouteArgs, unknown, infer Options extends { next: unknown }]]
  ? { args: RouteArgs; fetcher: (key: unknown, options: Options) => R }
  : { args: A; fetcher: () => R };

/**
 * The arguments `A`, any of which may be `skip`, for a call that has one. `Given` is only inferred.
 * @internal
 */
export type ArgsWithSkip<Given extends Args, A> = Noting<
  Given,
  unknown extends A ? Unmatched<Given, A>
    : typeof skip extends Given[number] ? SkippableOf<A, typeof skip>
    : Unmatched<Given, A>
>;

/** `router.swr` for the method `M`. */
export interface SWRCall<T, M extends string, RN extends string> {
  /** The key and the fetcher for a call. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]
  ): [
    key: RouteKey<M, RN, N, SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]>,
    fetcher: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["fetcher"],
  ];
  /** The key and the fetcher for a call that {@linkcode skip} may hold back. */
  <N extends string, U extends AnyTable = T & object, Given extends Args = [typeof skip]>(
    this: TableOwner<U>,
    route: KnownName<N, keyof U[M]>,
    ...args: ArgsWithSkip<Given, SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]>
  ): [
    key:
      | RouteKey<M, RN, N, SWRSignature<U[M][N]["args"], U[M][N]["result"]>["args"]>
      | null,
    fetcher: SWRSignature<U[M][N]["args"], U[M][N]["result"]>["fetcher"],
  ];
}

/** What {@linkcode swr} adds to a router. */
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
/** For any router, which then fits the value to its own routes. */
export function swr(adapter: RouterAdapter): SWRAdapter<unknown, string>;
export function swr(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => {
    const callRoute: Fetcher = (passedKey, options) => {
      const isSubscription = options?.next !== undefined;
      return route.invoke(isSubscription ? [...args, passedKey, options] : args);
    };
    const key = args.includes(skip) ? null : createKey(route.id, args);
    if (key) Object.defineProperty(key, KEY_FETCHER, { value: callRoute });

    // When a key changes quickly, SWR hands the old key to the new fetcher, and stores the result
    // under the old one. An equal key gets this call, whose context is the newer.
    const fetcher: Fetcher = (passedKey, options) => {
      const isSameKey = key && passedKey?.length === key.length && keyStartsWith(passedKey, key);
      const fetchForKey = isSameKey ? callRoute : passedKey?.[KEY_FETCHER] ?? callRoute;
      return fetchForKey(passedKey, options);
    };
    return [key, fetcher];
  });
}

/** Where a key holds its own call, unseen by hashes and by JSON. */
const KEY_FETCHER: unique symbol = /* @__PURE__ */ Symbol();

type Fetcher = (
  key?: unknown[] & { [KEY_FETCHER]?: Fetcher },
  options?: { next?: unknown },
) => unknown;
