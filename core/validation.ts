import { after, isAsyncFunction } from "./asynchrony.ts";
import type { Args, Fn, ReturnOf } from "./route.ts";
import type { InputOf, OutputOf, StandardSchema } from "./standard_schema.ts";
import { ValidationError } from "./validation_error.ts";

/**
 * `T`, as a promise if the schema `S` says that it is asynchronous (valibot's do, zod's don't).
 * @internal
 */
export type AfterSchema<S, T> = S extends { readonly async: true } ? Promise<Awaited<T>> : T;

/**
 * What `output` returns for a result of type `R`. Since `any` (from `JSON.parse`, say) extends both
 * sides of a condition, it is settled first, as synchronous.
 */
export type Validated<S extends StandardSchema, R> = 0 extends 1 & R ? AfterSchema<S, OutputOf<S>>
  : R extends PromiseLike<unknown> ? Promise<OutputOf<S>>
  : AfterSchema<S, OutputOf<S>>;

/**
 * The first argument may be left out where the schema accepts `undefined` and nothing required follows.
 * @internal
 */
export type InputArgs<Input, Rest extends Args> = undefined extends Input
  ? [] extends Rest ? [input?: Input, ...rest: Rest] : [input: Input, ...rest: Rest]
  : [input: Input, ...rest: Rest];

/** @internal */
export type LaterArgs<F> = F extends (first: never, ...rest: infer Rest) => unknown ? Rest : [];

/**
 * Makes a route function that validates its first argument. Callers see the schema's input type, and
 * `fn` its output type.
 *
 * @example
 * ```ts
 * import { api, input } from "@hulla/api";
 * import { z } from "zod";
 *
 * const a = api();
 * const words = a.router({
 *   name: "words",
 *   routes: [a.procedure("length", input(z.string().trim(), (word) => word.length))],
 * });
 * words.call("length", " four "); // 4
 * ```
 *
 * @throws {ValidationError} From the returned function, if the schema refuses the argument.
 */
export function input<
  S extends StandardSchema,
  F extends (input: OutputOf<S>, ...rest: never[]) => unknown,
>(schema: S, fn: F): Fn<InputArgs<InputOf<S>, LaterArgs<F>>, AfterSchema<S, ReturnOf<F>>>;
export function input(schema: StandardSchema, fn: Fn<Args, unknown>): Fn<Args, unknown> {
  const validate = validator(schema, "input");
  const validated = (value: unknown, ...rest: Args): unknown =>
    validate(value, (accepted) => fn(accepted, ...rest));
  // Whoever calls an `async` function expects a rejection, never a throw.
  // deno-lint-ignore require-await
  return isAsyncFunction(fn) ? async (value, ...rest) => validated(value, ...rest) : validated;
}

/**
 * Makes a resolver that validates the route's result, awaiting it if it is a promise.
 *
 * @example
 * ```ts
 * import { api, output } from "@hulla/api";
 * import { z } from "zod";
 *
 * const a = api();
 * const settings = a.router({
 *   name: "settings",
 *   routes: [a.procedure("port", (text: string) => JSON.parse(text), output(z.number()))],
 * });
 * settings.call("port", "8080"); // 8080, typed as a number
 * ```
 *
 * @throws {ValidationError} From the returned resolver, if the schema refuses the result.
 */
export function output<S extends StandardSchema>(schema: S): <R>(result: R) => Validated<S, R>;
/** Makes a resolver that runs `resolver`, and then validates what that returns. */
export function output<S extends StandardSchema, R, CTX, R2>(
  schema: S,
  resolver: (result: R, ctx: CTX) => R2,
): (result: R, ctx: CTX) => Validated<S, R2>;
export function output(
  schema: StandardSchema,
  resolver: (result: unknown, ctx: unknown) => unknown = (result) => result,
): (result: unknown, ctx: unknown) => unknown {
  const validate = validator(schema, "output");
  return (result, ctx) =>
    after(resolver(result, ctx), (value) => validate(value, (accepted) => accepted));
}

type Validate = (value: unknown, next: (accepted: unknown) => unknown) => unknown;

function validator(schema: StandardSchema, side: "input" | "output"): Validate {
  const standard = schema?.["~standard"];
  if (!standard) {
    throw new TypeError(`Cannot validate the ${side}: the schema is not a Standard Schema`);
  }
  return (value, next) =>
    after(standard.validate(value), (verdict) => {
      if (verdict.issues) throw new ValidationError(side, verdict.issues);
      return next(verdict.value);
    });
}
