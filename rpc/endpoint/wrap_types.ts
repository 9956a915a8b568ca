import type { StandardSchema } from "@hulla/api";
import type { MergeContext } from "./context_types.ts";
import type { SchemaOutputs, SchemaTypes } from "./schema_types.ts";

/**
 * The result of the endpoint inside a wrap, which the wrap must return. It is opaque, since one wrap serves
 * many endpoints.
 */
export interface Passed<Extra> {
  /** Type-level only: what the wrap added to the context. Invariant, so that no branch absorbs another. */
  readonly "~passed": (extra: Extra) => Extra;
}

/**
 * Runs the inner wraps and the endpoint's function, with `extra` merged into their context. It rejects if
 * they throw or return `fail(...)`. On a stream, it settles when the stream ends.
 *
 * `extra` must be an object literal. That makes `db.transaction(next)` a type error: write
 * `db.transaction((db) => next({ db }))`.
 */
export type Next = <Extra extends Record<string, unknown> = Record<never, never>>(
  extra?: Extra,
) => Promise<Passed<Extra>>;

/** @internal */
export type AnyPassed = { readonly "~passed": unknown };

/** @internal */
export type ReturnNextMessage = "A wrap must return the result of next(), or fail(status, message)";

/**
 * What a wrap with the result `R` adds to the context: `unknown` if that is `any`, or never from `next`.
 * @internal
 */
export type AddedBy<R> = 0 extends 1 & R ? unknown
  : [Extract<R, AnyPassed>] extends [never] ? unknown
  : R extends Passed<infer Extra> ? Extra
  // After a type error `R` is its constraint. This keeps the endpoints' context typed.
  : R extends AnyPassed ? unknown
  : never;

/**
 * The additions of earlier wraps, with those of one more.
 */
export type MergeAdditions<Added, Extra> = unknown extends Added ? Extra
  : MergeContext<Added, Extra>;

/**
 * The endpoint's name `N`, if its first schema's output has the `Input` that its wraps annotate. Otherwise
 * a type that says so in the compiler's message.
 * @internal
 */
export type NameIfInputFits<
  N,
  Types extends SchemaTypes,
  S extends readonly StandardSchema[],
  Input,
> = ([Types] extends [never] ? [...SchemaOutputs<S>, undefined] : [Types["output"]]) extends
  [Input, ...unknown[]] ? N
  : { "A wrap needs the first argument to be": Input };
