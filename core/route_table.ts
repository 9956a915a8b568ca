import type { AnyRoute, Args, ArgsOf, Fn, Resolver } from "./route.ts";

/** The argument and result types of one route. */
export interface Signature<A extends Args = Args, Result = unknown, Route = AnyRoute> {
  /** The route's arguments. */
  readonly args: A;
  /** The result of a call. */
  readonly result: Result;
  /** The route object. */
  readonly call: Route;
}

/** The {@linkcode Signature} of each of the routes `R`, by method and then by name. */
export type RouteTable<R extends AnyRoute> = {
  [M in R["method"]]: Signatures<ByName<[R["method"]] extends [M] ? R : FilterByMethod<R, M>>>;
};

/**
 * The constraint for a type parameter that is a {@linkcode RouteTable}. It is loose on purpose: a
 * tighter one would make the compiler check every route.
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
 * A separate mapped type, because the compiler recomputes the keys of one with an `as` clause on
 * each use, but caches the keys of this one.
 * @internal
 */
export type Signatures<Routes extends AnyTable> = { [N in keyof Routes]: SignatureOf<Routes[N]> };

/**
 * Tests the route's members rather than the whole route, because the compiler instantiates the
 * checked type of a conditional twice.
 * @internal
 */
export type SignatureOf<X extends AnyRoute & AnyTable> = "~result" extends keyof X
  ? "~copied" extends keyof X ? CopiedSignature<X>
  : Signature<[...X["~args"]], X["~result"], X>
  : X["fn"] extends Fn<infer A, infer R>
    ? [] extends A ? WithOtherArgs<Signature<A, ResolverResult<X["resolver"], R>, X>, CallForms<X>>
    : Signature<A, ResolverResult<X["resolver"], R>, X>
  : Signature;

/**
 * The further forms of call that the type of a route with no required argument may declare: `otherArgs`
 * that a direct call also takes, and `seenArgs` as the type of `ctx.args`. They apply only while `fn` takes
 * their `args`, since a spread may replace it.
 * @internal
 */
export type CallForms<X extends AnyRoute & AnyTable> = "~callForms" extends keyof X
  ? ArgsOf<NonNullable<X["~callForms"]>>[0] extends infer Forms extends { args: Args }
    ? [ArgsOf<X["fn"]>, Forms["args"]] extends [Forms["args"], ArgsOf<X["fn"]>] ? Forms : never
  : never
  : never;

/** @internal */
export type WithOtherArgs<S, Forms extends AnyTable> = [Forms] extends [never] ? S
  : S & { readonly otherArgs: Forms["otherArgs"] };

/**
 * The signature of a route that `method` has copied, whose `fn` or `resolver` may since have been replaced.
 * @internal
 */
export type CopiedSignature<X extends AnyRoute> = X["fn"] extends Fn<infer A, infer R>
  ? Signature<A, ResolverResult<X["resolver"], R>, X>
  : Signature;

/**
 * The return type of the resolver `F`, or `R` if there is none. A non-optional resolver has its own
 * branch, which is cheaper to check.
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
 * Carries a router's route table. Type-level only: none of it exists at run time.
 *
 * A call signature that refers to the table directly makes the compiler instantiate the whole table
 * on each call. One that infers it from `this` does not, so a call's type-checking cost does not
 * grow with the router. The table is a class getter so that it is dropped when two routers are
 * spread into one object.
 */
export declare class Typed<T, Kind = unknown> {
  /** Type-level only: does not exist at run time. Carries the route table. */
  get "~routes"(): T;
  /** Type-level only: does not exist at run time. Carries an adapter's `AdapterKind`. */
  get "~kind"(): Kind;
}

/**
 * The `this` type of a router method. The compiler infers the table `U` from it, unless the method
 * is detached. After inference it resolves to `unknown`, so that a hover does not print the table
 * twice.
 */
export type TableOwner<U> = keyof U extends unknown ? unknown : Typed<U> | object | void;

/** The arguments of a router's route: `InferArgs<typeof orders, "get", "byId">`. */
export type InferArgs<
  R extends Typed<AnyTable>,
  Method extends keyof R["~routes"],
  Name extends keyof R["~routes"][Method],
> = R["~routes"][Method][Name]["args"];

/** The result of a router's route: `InferResult<typeof orders, "get", "byId">`. */
export type InferResult<
  R extends Typed<AnyTable>,
  Method extends keyof R["~routes"],
  Name extends keyof R["~routes"][Method],
> = R["~routes"][Method][Name]["result"];
