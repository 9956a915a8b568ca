/** The arguments of a route. */
export type Args = readonly unknown[];

/** An object with any string keys. */
export type Obj = Record<string, unknown>;

/** A route's function: takes the arguments `A` and returns `R`. */
export type Fn<A extends Args, R> = (...args: A) => R;

/** Turns `R`, what a route's function returned, into `R2`, what the caller gets. */
export type Resolver<CTX, R, R2 = R> = (result: R, ctx: CTX) => R2;

/** A route: a function under a name and a method, with an optional resolver. */
export interface Call<Name extends string, Method extends string, CTX, A extends Args, R, R2 = R> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** The router function that serves this route. */
  readonly method: Method;
  /** Receives the caller's arguments. */
  readonly fn: Fn<A, R>;
  /** Receives what `fn` returned, and replaces it. */
  readonly resolver?: Resolver<CTX, R, R2> | undefined;
}

/** What a router accepts as a route, whether made by `procedure`, a custom method or by hand. */
export interface AnyRoute {
  /** The name that callers pass first. */
  readonly route: string;
  /** The router function that serves this route. */
  readonly method: string;
  /** Receives the caller's arguments. */
  readonly fn: Callable;
  /** Receives what `fn` returned, and replaces it. */
  readonly resolver?: Callable | undefined;
  /**
   * Marks a route that returns a promise. A throw at any step of a call becomes a rejection, and a
   * promise from `fn` is awaited before the `fn` interceptor sees it.
   */
  readonly async?: boolean;
  /**
   * Marks a route that callers beyond the compiler's reach may pass anything, and that validates its
   * arguments itself. Middleware and interceptors then see those as `unknown`.
   */
  readonly untrusted?: boolean;
}

/**
 * Has no signature, so the surrounding `routes` array gives the compiler nothing to infer from. With
 * `(...args: never) => unknown`, a route with no resolver would take `unknown` as its result.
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
 * The context in the type of a finished route. Its resolver has been checked by then, and naming the
 * context again would repeat it for each route in every hover and declaration file.
 * @internal
 */
// deno-lint-ignore no-explicit-any
export type ErasedContext = any;

/**
 * Lets a route's type state its arguments and its result, which spares the compiler working them out
 * from `fn` and `resolver`. They are a class's getters, so a spread that replaces those drops them.
 */
export declare class KnownSignature<A extends Args, Result> {
  /** Types only. */
  get "~args"(): A;
  /** Types only. */
  get "~result"(): Result;
}

/**
 * A copy of `Route` under another method. It leaves out the getters of {@linkcode KnownSignature}, which
 * a mapped type would turn into properties that survive a spread.
 * @internal
 */
export type WithMethod<Route, Method> = {
  readonly [K in keyof Route as Exclude<K, "~args" | "~result">]: K extends "method" ? Method
    : Route[K];
};

/** @internal */
export type WithMethodAndSignature<Route, Method> = Route extends
  KnownSignature<infer A, infer Result> ? WithMethod<Route, Method> & KnownSignature<A, Result>
  : never;

/** Returns a copy of a route under another method, with the signature that the route declares. */
export function method<
  Method extends string,
  const Route extends AnyRoute & KnownSignature<Args, unknown>,
>(name: Method, route: Route): WithMethodAndSignature<Route, Method>;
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
): WithMethod<Route, Method>;
export function method(name: string, route: AnyRoute): object {
  return { ...route, method: name };
}
