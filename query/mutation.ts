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
  /** The key of the route and its leading arguments. */
  mutationKey: Key;
  /** Makes the call, with `variables` as the next argument. */
  mutationFn: (variables: Variables) => Promise<Awaited<R>>;
}

/**
 * The first of the arguments `Remaining`. With `void` in it, `mutate()` compiles.
 * @internal
 */
export type MutationVariables<Remaining> = Remaining extends readonly [] ? void
  : Remaining extends readonly [infer Next, ...unknown[]] ? Next
  : Remaining extends readonly unknown[] ? Remaining[0] | void
  : never;

/** `router.mutation` for the method `M`. */
export interface MutationCall<T, M extends string, RN extends string> {
  /** The options for calls that start with `leading`, and that `mutate` completes. */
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

/** What {@linkcode mutation} adds to a router. */
export type MutationAdapter<T, RN extends string> =
  & Typed<T, MutationKind>
  & { readonly [M in keyof T & string]: MutationCall<T, M, RN> };

/** @internal */
export interface MutationKind extends AdapterKind {
  readonly value: MutationAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a route as `{ mutationKey, mutationFn }`, for `useMutation`. What `mutate`
 * carries becomes the route's next argument.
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
/** For any router, which then fits the value to its own routes. */
export function mutation(adapter: RouterAdapter): MutationAdapter<unknown, string>;
export function mutation(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => ({
    mutationKey: createQueryKey(route.id, args, true),
    mutationFn: async (variables: unknown): Promise<unknown> =>
      await route.invoke(variables === undefined ? args : [...args, variables]),
  }));
}
