import type { Context } from "./context.ts";
import type { AnyFn, ArgsOf, Call, ErasedContext, Resolver, ReturnOf } from "./route.ts";

/** A route created from the plain function `F`, with no resolver. */
export interface Procedure<Name extends string, F> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** Procedures are called with `router.call`. */
  readonly method: "call";
  /** Receives the caller's arguments. */
  readonly fn: F;
  /** This route has no resolver. */
  readonly resolver?: undefined;
}

/**
 * The type of `procedure`. It infers the function's type as a whole, so that a default parameter,
 * as in `(page = 1) => ...`, is typed as it would be anywhere else.
 */
export interface ProcedureMaker<CTX> {
  /** Creates a route from a plain function. Call it with `router.call`. */
  <N extends string, F extends AnyFn>(name: N, fn: F): Procedure<N, F>;
  /**
   * Creates a route that passes the function's result to `resolver`, and returns what that does.
   */
  <N extends string, F extends AnyFn, R2 = ReturnOf<F>, RN extends string = string>(
    name: N,
    fn: F,
    resolver:
      | Resolver<
        CTX & Context<N, "call", ArgsOf<F>, RouterNameOrString<RN>>,
        ReturnOnceInferred<F>,
        R2
      >
      | undefined,
  ): Call<N, "call", ErasedContext, ArgsOf<F>, ReturnOf<F>, R2>;
}

/**
 * A route is created before its router, so `RN` is known only if the resolver annotates it.
 * Otherwise the compiler has `never` for it during inference, which would stop the context's type
 * from reaching a nested resolver, such as `output(schema, (result, ctx) => ...)`.
 * @internal
 */
export type RouterNameOrString<RN extends string> = [RN] extends [never] ? string : RN;

/**
 * The compiler checks the resolver once before it has inferred a function such as `(page = 1) =>
 * ...`. In that pass `F`'s arguments are `never`, and any resolver must be accepted.
 * @internal
 */
export type ReturnOnceInferred<F> = [ArgsOf<F>] extends [never] ? never : ReturnOf<F>;

/** Creates the route object of a procedure. */
export function procedure(route: string, fn: unknown, resolver?: unknown): object {
  return { route, method: "call", fn, resolver };
}
