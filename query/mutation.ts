import { mapMethods } from "@hulla/api/adapter";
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
import { createQueryKey } from "./key.ts";

/** Options for `useMutation`. */
export interface MutationOptions<Key, R, Variables> {
  /** The route's key, followed by the arguments that were passed to `router.mutation`. */
  mutationKey: Key;
  /** Calls the route with those arguments, followed by `variables` unless it is `undefined`. */
  mutationFn: (variables: Variables) => Promise<Awaited<R>>;
}

/**
 * The type of `mutate`'s argument: the first of the route's `Remaining` parameters. It includes
 * `void` if that parameter is optional or absent, so that `mutate()` compiles.
 * @internal
 */
export type MutationVariables<Remaining> = Remaining extends readonly [] ? void
  : Remaining extends readonly [infer Next, ...unknown[]] ? Next
  : Remaining extends readonly unknown[] ? Remaining[0] | void
  : never;

/**
 * The type of `router.mutation[M]`, such as `orders.mutation.post`. `T` is the router's route
 * table, and `RN` is its name.
 */
export interface MutationCall<T, M extends string, RN extends string> {
  /**
   * Returns `useMutation` options. `leading` are the route's first arguments, and the value passed
   * to `mutate` is the next one.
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
  ): MutationOptions<
    RouteKey<M, RN, N>,
    U[M][N]["result"],
    MutationVariables<RemainingOf<U[M][N]["args"], Given>>
  >;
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
 * An adapter that turns a route into `{ mutationKey, mutationFn }` for `useMutation`. The value
 * passed to `mutate` becomes the route's next argument.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { mutation } from "@hulla/api-query";
 *
 * const a = api();
 * const math = a.router({
 *   name: "math",
 *   routes: [a.procedure("pow", (base: number, exponent: number) => base ** exponent)],
 *   adapters: { mutation },
 * });
 * const { mutationKey, mutationFn } = math.mutation.call("pow", 2);
 * mutationKey; // ["call/math/pow", 2]
 * await mutationFn(3); // 8
 * ```
 */
export function mutation<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): MutationAdapter<T, RN>;
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
export function mutation(adapter: RouterAdapter): MutationAdapter<unknown, string>;
export function mutation(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => ({
    mutationKey: createQueryKey(route.id, args, true),
    mutationFn: async (variables: unknown): Promise<unknown> =>
      await route.invoke(variables === undefined ? args : [...args, variables]),
  }));
}
