import type { Args } from "@hulla/api";
import type { KnownSignature } from "@hulla/api/adapter";
import type { CallError } from "../errors/call_error.ts";
import type { ExtractFailures } from "./fail.ts";
import type { AnyFailure } from "./guard.ts";

/**
 * A route that validates the arguments `A`, and resolves to its function's result `R` without the
 * failures. `GuardFailures` are those of its guards and wraps, and `Files` is its `files` option. With an
 * output schema, `R` is the schema's output, and the function's failures are in `Failures`.
 */
export interface Endpoint<
  Name extends string,
  A extends Args,
  R,
  GuardFailures = never,
  Method = "call",
  Files = false,
  Failures = never,
> extends KnownSignature<A, Promise<SuccessOf<R>>> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** The router's function that serves it: `call` or `get`. */
  readonly method: Method;
  /** Drops extra arguments and returns the rest, still unvalidated. */
  readonly fn: (...args: A) => Args;
  /** Runs the guards, the schemas and the endpoint's function. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was created
  readonly resolver: (args: Args, ctx: any) => Promise<SuccessOf<R>>;
  /** A call always returns a promise: it rejects, and never throws. */
  readonly async: true;
  /** Middleware runs before validation, so it sees the arguments as `unknown`. */
  readonly untrusted: true;
  /** Type-level only: the errors that it or its guards return, for the adapter `failed`. */
  readonly "~failures"?:
    & CallError
    & (ExtractFailures<Awaited<R>> | ExtractFailures<Failures> | GuardFailures);
  /** Type-level only: the same, apart by where they come from, for `rest`. */
  readonly "~failuresBy"?: {
    readonly fn: ExtractFailures<Awaited<R>> | ExtractFailures<Failures>;
    readonly guards: GuardFailures;
  };
  /** Type-level only: whether a `Blob` result is sent as a download. */
  readonly "~files"?: Files;
}

/**
 * A function's result, awaited and without its failures. It unwraps a plain `Promise` itself, since
 * `Awaited` doubles the cost of checking an async endpoint. The test of `unknown` only keeps a generic
 * `T` assignable to `Awaited<T>`.
 * @internal
 */
export type SuccessOf<R> = R extends Promise<infer T>
  ? T extends { then: unknown } | AnyFailure ? Exclude<Awaited<T>, AnyFailure>
  : T extends infer Value ? unknown extends Value ? Awaited<T> : Value
  : never
  : R extends { then: unknown } | AnyFailure ? Exclude<Awaited<R>, AnyFailure>
  : R;
