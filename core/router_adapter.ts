import type { ExtraContext } from "./context.ts";
import type { AnyRoute, Args, Callable } from "./route.ts";
import type { AnyTable, Signature, Typed } from "./route_table.ts";
import type { Invoker, RouterBase } from "./router.ts";

/**
 * What an adapter receives: the router's own surface, and the means to reach its routes by name.
 * With no type arguments it stands for any router's.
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
  /** Gives a route object, or throws if there is no such route. */
  find<M extends keyof T & string, N extends string>(
    method: M,
    name: N,
  ): { route: N; call: SignatureAt<T, M, N>["call"] };
  /** Makes a full call, through middleware and interceptors, with `extra` laid over the context. */
  invoke<M extends keyof T & string, N extends string>(
    method: M,
    name: N,
    args: Readonly<SignatureAt<T, M, N>["args"]>,
    extra?: ExtraContext<CTX>,
  ): SignatureAt<T, M, N>["result"];
}

/**
 * Exact for a name that the compiler knows, and open for one that arrives as any string.
 * @internal
 */
export type SignatureAt<T, M extends keyof T, N> = N extends keyof T[M]
  ? T[M][N] extends Signature ? T[M][N] : Signature
  : Signature<Args, unknown, AnyRoute>;

/**
 * `unknown` for each adapter that keeps the rules; else a sentence, which no function is assignable
 * to and which the compiler's message then shows.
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
 * A value that carries a table is taken on trust: testing it would cost a pass over the routes. So is
 * `unknown`, which the compiler holds for a generic adapter until it has read the plain ones.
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
 * An adapter's type as a function of the router. The compiler fits a generic adapter to a router only
 * where it is written inside `adapters: { ... }`; its kind does that for one that comes in a variable.
 * With a second signature that is not generic, the kind is always used, so the type also survives an
 * error in the router's config.
 */
export interface AdapterKind {
  /** The router's table. */
  readonly table: unknown;
  /** The router's name. */
  readonly name: string;
  /** What the adapter returns, in terms of `this["table"]` and `this["name"]`. */
  readonly value: unknown;
}

/**
 * The adapters' values, where those that have no table yet get `T`. Each member of the mapped type
 * costs a pass over the routes, so it is used only where one lacks its table.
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
