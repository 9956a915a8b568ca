import { chain, isAsyncFunction, isThenable } from "./maybe_async.ts";
import type { Args, Fn, ReturnOf } from "./route.ts";
import { asyncValidator, canValidateSynchronously } from "./async_validator.ts";
import type { InputOf, OutputOf, StandardSchema, ValidationResult } from "./standard_schema.ts";
import { ValidationError } from "./validation_error.ts";

/**
 * `T`, wrapped in a promise if the schema's type is marked async. valibot marks them; zod does not.
 * @internal
 */
export type PromiseIfAsync<S, T> = S extends { readonly async: true } ? Promise<Awaited<T>> : T;

/**
 * The return type of `output` for a result of type `R`. `any` (from `JSON.parse`, for example)
 * would take both branches of the conditional, so it is checked first and treated as synchronous.
 */
export type Validated<S extends StandardSchema, R> = 0 extends 1 & R
  ? PromiseIfAsync<S, OutputOf<S>>
  : R extends PromiseLike<unknown> ? Promise<OutputOf<S> | PromisedFailures<R>>
  : PromiseIfAsync<S, OutputOf<S>> | PromisedFailures<R extends unknown ? PromiseLike<R> : never>;

/**
 * The failures from `fail()` that the promise `P` may resolve to. The condition is always true and only
 * infers: one that could be false would stay unresolved for a generic `Promise<T>`.
 * @internal
 */
export type PromisedFailures<P> = P extends
  PromiseLike<{ "~failure": infer F } | NonNullable<unknown> | null | undefined | void>
  ? unknown extends F ? never : F extends unknown ? { readonly "~failure": F } : never
  : never;

/** Set by `fail()` in @hulla/api-rpc. It is a symbol, so parsed JSON cannot skip validation with it. */
const FAILURE: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api/failure");

/**
 * The first argument is optional if the schema accepts `undefined` and no required one follows.
 * @internal
 */
export type InputArgs<Input, Rest extends Args> = undefined extends Input
  ? [] extends Rest ? [input?: Input, ...rest: Rest] : [input: Input, ...rest: Rest]
  : [input: Input, ...rest: Rest];

/** @internal */
export type RestArgs<F> = F extends (first: never, ...rest: infer Rest) => unknown ? Rest : [];

/**
 * Creates a route function that validates its first argument. Callers pass the schema's input type,
 * and `fn` receives its output type.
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
 * @throws {ValidationError} From the returned function, if the argument is invalid.
 */
export function input<
  S extends StandardSchema,
  F extends (input: OutputOf<S>, ...rest: never[]) => unknown,
>(schema: S, fn: F): Fn<InputArgs<InputOf<S>, RestArgs<F>>, PromiseIfAsync<S, ReturnOf<F>>>;
export function input(schema: StandardSchema, fn: Fn<Args, unknown>): Fn<Args, unknown> {
  const validate = createValidator(schema, "input");
  const validateAndCall = (isAsync: boolean, [value, ...rest]: Args): unknown =>
    chain(validate(value, isAsync), ({ value: parsed }) => fn(parsed, ...rest));
  // The caller of an `async` function expects a rejection, never a synchronous throw.
  if (isAsyncFunction(fn)) return async (...args) => await validateAndCall(true, args);

  return Object.assign((...args: Args) => validateAndCall(false, args), {
    // Used by `async` routes, such as requests. It calls `fn` synchronously where the schema
    // allows, before the caller can mutate its arguments.
    "~async": (...args: Args) => validateAndCall(canValidateSynchronously(schema), args),
  });
}

/**
 * Creates a resolver that validates the route's result, awaiting it if it is a promise. A failure
 * from `fail()` in `@hulla/api-rpc` passes through unvalidated, and keeps its type.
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
 * settings.call("port", "8080"); // 8080
 * ```
 *
 * @throws {ValidationError} From the returned resolver, if the result is invalid.
 */
export function output<S extends StandardSchema>(schema: S): <R>(result: R) => Validated<S, R>;
/** Creates a resolver that runs `resolver`, then validates its result. */
export function output<S extends StandardSchema, R, CTX, R2>(
  schema: S,
  resolver: (result: R, ctx: CTX) => R2,
): (result: R, ctx: CTX) => Validated<S, R2>;
export function output(
  schema: StandardSchema,
  resolver: (result: unknown, ctx: unknown) => unknown = (result) => result,
): (result: unknown, ctx: unknown) => unknown {
  const validate = createValidator(schema, "output");
  return (result, ctx) => {
    const resolved = resolver(result, ctx);
    const isAsync = isThenable(resolved);
    return chain(
      resolved,
      (returned) =>
        isFailure(returned) ? returned : chain(validate(returned, isAsync), ({ value }) => value),
    );
  };
}

function isFailure(value: unknown): boolean {
  return (value as { [FAILURE]?: unknown } | null | undefined)?.[FAILURE] === true;
}

type ValidationSuccess = { readonly value: unknown };

/**
 * Throws or rejects for an invalid value. `isAsync` means that the caller returns a promise anyway.
 */
type Validate = (
  value: unknown,
  isAsync: boolean,
) => ValidationSuccess | PromiseLike<ValidationSuccess>;

function createValidator(schema: StandardSchema, side: "input" | "output"): Validate {
  if (!schema?.["~standard"]) {
    throw new TypeError(`Cannot validate the ${side}: the schema is not a Standard Schema`);
  }
  const validateAsync = asyncValidator(schema);
  const unwrap = (result: ValidationResult<unknown>): ValidationSuccess => {
    if (result.issues) throw new ValidationError(side, result.issues);
    return result;
  };
  return (value, isAsync) => {
    const result = isAsync ? validateAsync(value) : schema["~standard"].validate(value);
    return chain(result, unwrap) as ValidationSuccess;
  };
}
