/** The arguments of a route. */
export type Args = readonly unknown[];

/** An object with any string keys. */
export type Obj = Record<string, unknown>;

/** A route's function: takes the arguments `A` and returns `R`. */
export type Fn<A extends Args, R> = (...args: A) => R;

/** Transforms `R`, the result of a route's function, into `R2`, the result of the call. */
export type Resolver<CTX, R, R2 = R> = (result: R, ctx: CTX) => R2;

/** A route: a function with a name, a method and an optional resolver. */
export interface Call<Name extends string, Method extends string, CTX, A extends Args, R, R2 = R> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** The router method that calls this route, such as `"call"` or `"get"`. */
  readonly method: Method;
  /** Receives the caller's arguments. */
  readonly fn: Fn<A, R>;
  /** Transforms the result of `fn` into the result of the call. */
  readonly resolver?: Resolver<CTX, R, R2> | undefined;
}

/**
 * Any route that a router accepts, whether from `procedure`, a custom method or an object literal.
 */
export interface AnyRoute {
  /** The name that callers pass first. */
  readonly route: string;
  /** The router method that calls this route, such as `"call"` or `"get"`. */
  readonly method: string;
  /** Receives the caller's arguments. */
  readonly fn: Callable;
  /** Transforms the result of `fn` into the result of the call. */
  readonly resolver?: Callable | undefined;
  /**
   * Marks a route that returns a promise. A throw at any step of a call becomes a rejection, and a
   * promise from `fn` is awaited before the `fn` interceptor sees it.
   * @default false
   */
  readonly async?: boolean;
  /**
   * Marks a route that receives untrusted arguments, such as from the network, and validates them
   * itself. Middleware and interceptors then see the arguments as `unknown`.
   * @default false
   */
  readonly untrusted?: boolean;
}

/**
 * A function type with no signature, so that the compiler infers nothing from the surrounding
 * `routes` array. With `(...args: never) => unknown`, a route with no resolver would get the result
 * `unknown`.
 * @internal
 */
// deno-lint-ignore ban-types
export type Callable = Function;

/** @internal */
export type AnyFn = (...args: never) => unknown;

/** @internal */
export type ArgsOf<F> = F extends (...args: infer A) => unknown ? A : Args;

/** @internal */
export type ReturnOf<F> = F extends (...args: never) => infer R ? R : unknown;

/**
 * The context type in a built route. Its resolver has already been checked, and keeping the real
 * type would repeat it for each route in every hover and declaration file.
 * @internal
 */
// deno-lint-ignore no-explicit-any
export type ErasedContext = any;

/**
 * Lets a route's type declare its arguments and result, so that the compiler need not infer them
 * from `fn` and `resolver`. They are class getters, so a spread, which may replace those two, drops
 * them.
 */
export declare class KnownSignature<A extends Args, Result> {
  /** Type-level only: does not exist at run time. Carries the arguments. */
  get "~args"(): A;
  /** Type-level only: does not exist at run time. Carries the result. */
  get "~result"(): Result;
}

/**
 * Returns a copy of a route under another method.
 *
 * @example
 * ```ts
 * import { api, method } from "@hulla/api";
 *
 * const a = api();
 * const jobs = a.router({
 *   name: "jobs",
 *   routes: [method("run", a.procedure("double", (n: number) => n * 2))],
 * });
 * jobs.run("double", 4); // 8
 * ```
 */
export function method<Method extends string, const Route extends AnyRoute>(
  name: Method,
  route: Route,
):
  & { readonly [K in keyof Route]: K extends "method" ? Method : Route[K] }
  // The mapped type turns the getters of `KnownSignature` into properties, which would survive a spread
  // that replaces `fn` or `resolver`. This flag makes the router ignore them.
  & ([Extract<Route, { "~result": unknown }>] extends [never] ? unknown
    : { readonly "~copied"?: true }) {
  return { ...route, method: name } as never;
}
