import type { AnyRoute, Args, Fn, Resolver } from "./route.ts";

/** What one route takes and gives. */
export interface Signature<A extends Args = Args, Result = unknown, Route = AnyRoute> {
  /** The route's arguments. */
  readonly args: A;
  /** What a call returns. */
  readonly result: Result;
  /** The route object. */
  readonly call: Route;
}

/** The {@linkcode Signature} of each of the routes `R`, by method and then by name. */
export type RouteTable<R extends AnyRoute> = {
  [M in R["method"]]: Signatures<ByName<[R["method"]] extends [M] ? R : FilterByMethod<R, M>>>;
};

/**
 * The constraint of a type parameter that stands for a {@linkcode RouteTable}. It is loose on
 * purpose: a tighter one would have the compiler check every route.
 */
// deno-lint-ignore no-explicit-any
export type AnyTable = Record<any, any>;

/** @internal */
export type FilterByMethod<R extends AnyRoute, M> = R extends unknown
  ? M extends R["method"] ? R : never
  : never;

/** @internal */
export type ByName<R extends AnyRoute> = { [X in R as X["route"]]: X };

/**
 * A second mapped type, because the compiler recomputes the keys of one with an `as` clause at each
 * use, and remembers these.
 * @internal
 */
export type Signatures<Routes extends AnyTable> = { [N in keyof Routes]: SignatureOf<Routes[N]> };

/**
 * It tests the route's members rather than the route, since the compiler instantiates whatever a
 * condition tests, twice over.
 * @internal
 */
export type SignatureOf<X extends AnyRoute & AnyTable> = "~result" extends keyof X
  ? Signature<[...X["~args"]], X["~result"], X>
  : X["fn"] extends Fn<infer A, infer R>
    ? "~otherArgs" extends keyof X ? SignatureWithOtherArgs<A, ResolverResult<X["resolver"], R>, X>
    : Signature<A, ResolverResult<X["resolver"], R>, X>
  : Signature;

/** The {@linkcode Signature} of a route that declares a second form of call. */
export interface SignatureWithOtherArgs<A extends Args, Result, Route extends AnyTable>
  extends Signature<A, Result, Route> {
  /** What a direct call also takes. */
  readonly otherArgs: NonNullable<Route["~otherArgs"]>;
}

/**
 * What the resolver `F` returns, or `R` where there is none. One that is sure to be there is the
 * cheaper to read.
 * @internal
 */
export type ResolverResult<F, R> = undefined extends F ? OptionalResolverResult<F, R>
  : F extends Resolver<never, never, infer R2> ? R2
  : OptionalResolverResult<F, R>;

/** @internal */
export type OptionalResolverResult<F, R> = [F] extends [undefined] ? R
  : [F] extends [((...args: never) => infer R2) | undefined] ? R2
  : R;

/**
 * Carries a router's table in the types alone; nothing of it exists at run time.
 *
 * A signature that names the table has all of it instantiated again at each call. One that infers
 * the table from `this` does not, so the cost of a call does not grow with the router. The table is
 * a class's getter so that it does not survive a spread into an object that mixes two routers.
 */
export declare class Typed<T, Kind = unknown> {
  /** Types only. */
  get "~routes"(): T;
  /** Types only: the `AdapterKind` of an adapter's value. */
  get "~kind"(): Kind;
}

/**
 * The `this` of a router function: it supplies the table `U`, unless the function is detached. Once
 * `U` has been inferred it is `unknown`, so that a hover does not spell the table out a second time.
 */
export type TableOwner<U> = keyof U extends unknown ? unknown : Typed<U> | object | void;

/** The arguments of a router's route: `InferArgs<typeof orders, "get", "byId">`. */
export type InferArgs<
  R extends Typed<AnyTable>,
  Method extends keyof R["~routes"],
  Name extends keyof R["~routes"][Method],
> = R["~routes"][Method][Name]["args"];

/** What a call to a router's route returns: `InferResult<typeof orders, "get", "byId">`. */
export type InferResult<
  R extends Typed<AnyTable>,
  Method extends keyof R["~routes"],
  Name extends keyof R["~routes"][Method],
> = R["~routes"][Method][Name]["result"];
