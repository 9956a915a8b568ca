import type { Context } from "./context.ts";
import type { AnyFn, ArgsOf, Call, ErasedContext, Resolver, ReturnOf } from "./route.ts";

/** A route of the plain function `F`, with no resolver. */
export interface Procedure<Name extends string, F> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** Procedures are served by `router.call`. */
  readonly method: "call";
  /** Receives the caller's arguments. */
  readonly fn: F;
  /** There is none. */
  readonly resolver?: undefined;
}

/**
 * The type of `procedure`. It infers the function whole, so that `(page = 1) => ...` is typed as it
 * would be anywhere else.
 */
export interface ProcedureMaker<CTX> {
  /** Makes a route of a plain function, served by `router.call`. */
  <N extends string, F extends AnyFn>(name: N, fn: F): Procedure<N, F>;
  /** Makes a route whose result, and its type, come from `resolver`. */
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
 * A route is made before its router, so only a resolver's own annotation can name the router. Until
 * one does, the compiler holds `never`, which would stop the context's type from reaching a resolver
 * nested in another call, such as `output(schema, (result, ctx) => ...)`.
 * @internal
 */
export type RouterNameOrString<RN extends string> = [RN] extends [never] ? string : RN;

/**
 * The compiler checks the resolver once before it has read a function such as `(page = 1) => ...`.
 * Until then `F` has the arguments `never`, and any resolver must do.
 * @internal
 */
export type ReturnOnceInferred<F> = [ArgsOf<F>] extends [never] ? never : ReturnOf<F>;

/** Makes the route object of a procedure. */
export function procedure(route: string, fn: unknown, resolver?: unknown): object {
  return { route, method: "call", fn, resolver };
}
