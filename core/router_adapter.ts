import type { ExtraContext } from "./context.ts";
import type { AnyRoute, Args, Callable } from "./route.ts";
import type { AnyTable, Signature, Typed } from "./route_table.ts";
import type { Invoker, RouterBase } from "./router.ts";

/**
 * The argument of an adapter: the router's own members, plus tools to find and invoke routes by
 * name. Without type arguments it accepts any router.
 */
export type RouterAdapter<
  T = Record<string, Record<string, Signature>>,
  Name extends string = string,
  CTX = object,
> =
  & AdapterTools<T, Name, CTX>
  & (string extends keyof T ? unknown
    : { readonly [M in Exclude<keyof T, "mappedRouter" | "find" | "invoke">]: Invoker<T, M> });

/** The part of a {@linkcode RouterAdapter} that does not depend on which methods the router has. */
export interface AdapterTools<T, Name extends string = string, CTX = object>
  extends RouterBase<T, Name, CTX> {
  /** The route objects, by method and then by name. */
  readonly mappedRouter: {
    readonly [M in keyof T]: { readonly [N in keyof T[M]]: SignatureAt<T, M, N>["call"] };
  };
  /** Returns a route object, or throws if there is no such route. */
  find<M extends keyof T & string, N extends string>(
    method: M,
    name: N,
  ): { route: N; call: SignatureAt<T, M, N>["call"] };
  /**
   * Calls a route through its middleware and interceptors, with `extra` merged into the context.
   */
  invoke<M extends keyof T & string, N extends string>(
    method: M,
    name: N,
    args: Readonly<SignatureAt<T, M, N>["args"]>,
    extra?: ExtraContext<CTX>,
  ): SignatureAt<T, M, N>["result"];
}

/**
 * The exact signature for a known route name, and a general one for any other string.
 * @internal
 */
export type SignatureAt<T, M extends keyof T, N> = N extends keyof T[M]
  ? T[M][N] extends Signature ? T[M][N] : Signature
  : Signature<Args, unknown, AnyRoute>;

/**
 * `unknown` for each valid adapter. For an invalid one it is a message string: no function is
 * assignable to that, so the compiler's error shows the message.
 * @internal
 */
export type AdapterRules<Added, Taken> = {
  [K in keyof Added]: [K & Taken] extends [never] ? ValidateAdapterValue<Added[K]>
    : K extends Taken ? "This name is taken by the router"
    : ValidateAdapterValue<Added[K]>;
};

/** @internal */
export type TakenNames<Methods> =
  | (string extends Methods ? never : Methods)
  | "then"
  | keyof RouterBase<unknown, string, unknown>;

/**
 * A value with a route table is not checked, because that would visit every route. Nor is
 * `unknown`, which the compiler has for a generic adapter until it has inferred the non-generic
 * ones.
 * @internal
 */
export type ValidateAdapterValue<V> = "~routes" extends keyof V ? unknown
  : unknown extends V ? unknown
  : HasOnlyFunctions<V> extends true ? unknown
  : "An adapter must return a function or an object of functions: anything else would be computed once, when the router is made";

/** @internal */
export type HasOnlyFunctions<V> = V extends Callable ? true
  : V extends PromiseLike<unknown> | Date ? false
  : V extends object ? NonNullable<V[keyof V]> extends Callable ? true : false
  : false;

/**
 * An adapter's return type as a function of the router (a higher-kinded type). The compiler
 * instantiates a generic adapter for a router only if it is written inline in `adapters: { ... }`.
 * The kind does the same for adapters passed in a variable. If the adapter also has a non-generic
 * overload, the kind is always used, so its type also survives an error in the router's config.
 */
export interface AdapterKind {
  /** The router's route table. */
  readonly table: unknown;
  /** The router's name. */
  readonly name: string;
  /** The adapter's return type, in terms of `this["table"]` and `this["name"]`. */
  readonly value: unknown;
}

/**
 * The adapters' return types, with the route table `T` applied to those that lack one. Each member
 * of the mapped type visits every route, so it is used only if some adapter lacks its table.
 */
export type FittedAdapters<Added extends AnyTable, T, Name> = true extends
  { [K in keyof Added]: IsMissingTable<Added[K]> }[keyof Added] ? {
    [K in keyof Added]: IsMissingTable<Added[K]> extends true
      ? (Added[K]["~kind"] & { table: T; name: Name })["value"]
      : Added[K];
  }
  : Added;

/** @internal */
export type IsMissingTable<V> = V extends unknown
  ? keyof Typed<unknown> extends keyof V
    ? [keyof V["~routes" & keyof V]] extends [never]
      ? "value" extends keyof V["~kind" & keyof V] ? true : false
    : false
  : false
  : never;
